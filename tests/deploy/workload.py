"""Requests whose answers follow from the definition, and clients that check each one."""

import random
import threading
from collections import Counter, namedtuple

from cluster import ask, wait_until

SCAN = "/v1/references/genome/occurrences?format=bed"
MOST_REQUESTS = 20000

Case = namedtuple("Case", "body answer")
chance = random.Random(1)
GENOME = "".join(chance.choices("ACGT", k=4000))
STRANDS = GENOME + " " + GENOME[::-1].translate(str.maketrans("ACGT", "TGCA"))


def specific_words(target):
    """The start and end of each word that the genome lacks, though it has all within it."""
    end = 0
    for start in range(len(target)):
        while end <= len(target) and target[start:end] in STRANDS:
            end += 1
        if end <= len(target) and target[start + 1 : end] in STRANDS:
            yield start, end


def case_of(target, records):
    lines = [f"\t{start}\t{end}\t{target[start:end]}\n" for start, end in specific_words(target)]
    assert lines
    body = "".join(f">r{n}\n{target}\n" for n in range(records))
    answer = "".join(f"r{n}{line}" for n in range(records) for line in lines)
    return Case(body.encode(), answer.encode())


def with_insertion(length):
    place = chance.randrange(length)
    return GENOME[:place] + "".join(chance.choices("ACGT", k=20)) + GENOME[place:length]


def chunked(case):
    return case._replace(body=[case.body[:100], case.body[100:]])


SMALL = [case_of(with_insertion(300), 1) for _ in range(20)]
LARGE = [case_of(with_insertion(1000), 1100) for _ in range(2)]
CHUNKED = [chunked(case) for case in SMALL]


def check(port, case, prefix=""):
    answer = ask(port, prefix + SCAN, case.body)
    assert answer.status == 200, f"{answer.status} {answer.body[:200]}"
    assert answer.body == case.answer, "a wrong answer"


class Load:
    """Clients that never try again, for as long as a `with` block lasts."""

    def __init__(self, port):
        self.port = port
        self.failures = []
        self.answered = Counter()
        self.ended = threading.Event()
        self.clients = [
            threading.Thread(target=self.client, args=(number, cases))
            for number, cases in enumerate([SMALL] * 4 + [CHUNKED] * 2 + [LARGE] * 2)
        ]

    def client(self, number, cases):
        for turn in range(MOST_REQUESTS):
            try:
                check(self.port, cases[(number + turn) % len(cases)])
            except Exception as failure:
                self.failures.append(failure)
            self.answered[number] += 1
            if self.ended.wait(0.002):
                return
        self.failures.append("a client ran out of requests")

    def go_on(self):
        """Returns when every client has made a few more requests."""
        goals = [self.answered[number] + 5 for number in range(len(self.clients))]
        wait_until(lambda: all(self.answered[n] >= goal for n, goal in enumerate(goals)), "answers")

    def __enter__(self):
        for client in self.clients:
            client.start()
        return self

    def __exit__(self, *_):
        self.ended.set()
        for client in self.clients:
            client.join()
