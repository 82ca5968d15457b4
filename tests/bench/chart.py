"""The ratios to bwa as a bar chart in SVG."""

from dataclasses import dataclass

COLOURS = {"dawg": "#0b6bb5", "compact": "#e08a00"}
WIDTH, LEFT, TOP, BAR, GROUP = 720, 96, 64, 16, 46


@dataclass(frozen=True)
class Bar:
    name: str
    ratios: dict[str, float]  # by engine


def text(x: float, y: float, words: str, more: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" fill="#1c2430" {more}>{words}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.1f}" height="{height}" fill="{colour}"/>'


def draw(bars: list[Bar]) -> str:
    height = TOP + GROUP * len(bars) + 4
    scale = (WIDTH - LEFT - 64) / max(max(bar.ratios.values()) for bar in bars)
    title = "Times faster than bwa fastmap, whole request, one thread"
    shapes = [box(0, 0, WIDTH, height, "#fff"), text(LEFT, 24, title, 'font-weight="bold"')]
    for rank, (engine, colour) in enumerate(COLOURS.items()):
        shapes += [
            box(LEFT + 90 * rank, 37, 12, 12, colour),
            text(LEFT + 90 * rank + 18, 48, engine),
        ]
        for group, bar in enumerate(bars):
            top, length = TOP + GROUP * group + (BAR + 2) * rank, bar.ratios[engine] * scale
            shapes.append(box(LEFT, top, length, BAR, colour))
            shapes.append(text(LEFT + length + 6, top + 13, f"{bar.ratios[engine]:.0f}×"))
    for group, bar in enumerate(bars):
        shapes.append(text(LEFT - 10, TOP + GROUP * group + 22, bar.name, 'text-anchor="end"'))
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" role="img"'
    head += f' font-family="sans-serif" font-size="14"><title>{title}</title>'
    return "\n".join([head, *shapes, "</svg>\n"])
