#!/usr/bin/env python3
"""Asks Telltale where a sample differs from a reference, as a LIMS would.

    python3 lims_client.py http://127.0.0.1:8080 lambda sample.fa.gz

Prints one line of JSON to file with the sample. A key is taken from TELLTALE_KEY.
"""

import argparse
import json
import os
import random
import sys
import time
import urllib.error
import urllib.parse
import urllib.request
from dataclasses import dataclass
from pathlib import Path
from typing import Any


class Refusal(Exception):
    """The daemon said no. `code` is stable, so a program can act on it."""

    def __init__(self, response: urllib.error.HTTPError) -> None:
        problem: dict[str, Any] = {}
        if response.headers.get_content_type() == "application/problem+json":
            problem = json.load(response)
        self.status: int = response.code
        self.code: str = problem.get("code", "http_error")  # a proxy's errors have none
        wait = response.headers.get("Retry-After", "")
        self.retry_after: int = int(wait) if wait.isdigit() else 1
        super().__init__(problem.get("detail", f"HTTP {response.code} {response.reason}"))


def seconds_before_retry(failure: Refusal | OSError) -> int | None:
    """None if trying again would not help."""
    if isinstance(failure, Refusal):
        return failure.retry_after if failure.status == 503 else None
    # A daemon that is restarting refuses connections, and a busy one may hang up on a large upload.
    cause = failure.reason if isinstance(failure, urllib.error.URLError) else failure
    return 1 if isinstance(cause, ConnectionError) else None


@dataclass(frozen=True)
class Telltale:
    url: str
    key: str | None = None
    patience: float = 600  # seconds to wait for a daemon that is busy, loading or restarting

    def ask(self, reference: str, view: str, sample: Path, **options: str) -> dict[str, Any]:
        """Posts a file as it is. A query changes nothing, so it is safe to repeat."""
        names = urllib.parse.quote(reference, safe=",")
        query = urllib.parse.urlencode(options)
        url = f"{self.url.rstrip('/')}/v1/references/{names}/{view}?{query}"
        deadline = time.monotonic() + self.patience
        while True:
            try:
                return self._post(url, sample)
            except (Refusal, OSError) as failure:
                wait = seconds_before_retry(failure)
                if wait is None or time.monotonic() + wait > deadline:
                    raise
                print(f"Trying again in {wait} s: {failure}", file=sys.stderr)
            time.sleep(wait * random.uniform(1, 1.25))  # so that clients do not return together

    def _post(self, url: str, sample: Path) -> dict[str, Any]:
        with sample.open("rb") as body:
            request = urllib.request.Request(url, data=body, method="POST")
            request.add_header("Content-Type", "application/octet-stream")
            if sample.is_file():
                request.add_header("Content-Length", str(sample.stat().st_size))
            if self.key:
                request.add_unredirected_header("Authorization", f"Bearer {self.key}")
            try:
                with urllib.request.urlopen(request, timeout=3600) as response:
                    answer: dict[str, Any] = json.load(response)
                    return answer
            except urllib.error.HTTPError as response:
                with response:
                    raise Refusal(response) from None


def report(answer: dict[str, Any]) -> dict[str, Any]:
    """What a LIMS would keep of the regions view. The digests say which references were used."""
    return {
        "references": answer["references"],
        "warnings": [warning["message"] for warning in answer["warnings"]],
        "regions": [
            {"record": target["id"], "start": region["start"], "end": region["end"]}
            for target in answer["targets"]
            for region in target["regions"]
        ],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Reports where a sample differs from a reference.")
    parser.add_argument("url", help="where the daemon listens")
    parser.add_argument("reference", help="a reference's name, or a union such as father,mother")
    parser.add_argument("sample", type=Path, help="a sequence file, compressed or not")
    arguments = parser.parse_args()
    client = Telltale(arguments.url, os.environ.get("TELLTALE_KEY"))
    try:
        answer = client.ask(arguments.reference, "regions", arguments.sample, spell="false")
    except Refusal as refusal:
        sys.exit(f"{refusal.code}: {refusal}")
    except OSError as failure:
        sys.exit(str(failure))
    print(json.dumps(report(answer)))


if __name__ == "__main__":
    main()
