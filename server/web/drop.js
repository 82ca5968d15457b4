// Files dropped on the page.

/**
 * Hands dropped files to the zone under them, or else to the first zone, so that a near miss never
 * makes the browser leave the page to show the file.
 * @param {{element: HTMLElement, take: (files: File[]) => void}[]} zones
 */
export function acceptDrops(zones) {
  /** @param {DragEvent} event */
  const zoneOf = ({ target }) =>
    zones.find(({ element }) => target instanceof Node && element.contains(target)) ?? zones[0];
  /** @param {HTMLElement} [lit] */
  const light = (lit) => {
    for (const { element } of zones) element.classList.toggle('dropping', element === lit);
  };

  document.addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    light(zoneOf(event).element);
  });
  document.addEventListener('dragleave', () => light());
  document.addEventListener('drop', (event) => {
    light();
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    zoneOf(event).take([...event.dataTransfer.files]);
    zoneOf(event).element.scrollIntoView({ block: 'nearest' });
  });
}
