"""Search by meaning: its quality on a judged collection, and its graph against exact search."""

import json
import math
import re
import statistics
import tarfile

from systems import Vault
from tools import print_table, timed

PASSAGES = 100_000
QUERIES = 200
DEPTH = 10


def records(path):
    """The title and the abstract of each record of a Cranfield file, in order."""
    found = []
    for record in re.split(r"(?m)^\.I .*\n", path.read_text())[1:]:
        found.append(re.split(r"(?m)^\.W *\n", record, maxsplit=1)[1])
    return found


def judgements(path):
    """Grades run from 1, a complete answer, to 4, of least interest. Gains run the other way."""
    gains = {}
    for query, document, grade in (line.split() for line in path.read_text().splitlines()):
        if 1 <= int(grade) <= 4:
            gains.setdefault(int(query), {})[f"/{document}"] = 5 - int(grade)
    return gains


def discounted(gains):
    return sum(gain / math.log2(rank + 2) for rank, gain in enumerate(gains[:DEPTH]))


def paths(vault, query, *options):
    words = " ".join(re.findall(r"\w+", query.lower()))
    return [hit["path"] for hit in json.loads(vault.ask("search", words, "--json", "--limit", str(DEPTH), *options))]


def fill(vault, texts):
    vault.run("config", "set", "search.background", "false")
    vault.run("config", "set", "search.semantic", "true")
    vault.mount()
    for name, text in texts:
        (vault.drive / name).parent.mkdir(exist_ok=True)
        (vault.drive / name).write_text(text)
    return timed(lambda: vault.ask("index", "wait"))


def quality(scratch, folder):
    gains = judgements(folder / "cranqrel")
    queries = records(folder / "cran.qry")
    with Vault(scratch).fresh() as vault:
        fill(vault, ((str(number), text) for number, text in enumerate(records(folder / "cran.all.1400"), 1)))
        scores = {way: statistics.mean(
            discounted([gains[number].get(path, 0) for path in paths(vault, query, way)])
            / discounted(sorted(gains[number].values(), reverse=True))
            for number, query in enumerate(queries, 1)) for way in ("--any", "--semantic", "--hybrid")}
        vault.finish()
    print_table([[f"{len(queries)} queries", "nDCG@10", "share of --any"],
                 *([way, f"{score:.3f}", f"{score / scores['--any']:.3f}"] for way, score in scores.items())])


def sentences(inputs, count):
    """Distinct sentences of the kernel's documentation and comments."""
    found = {}
    with tarfile.open(inputs.whole_tar()) as source:
        for member in source:
            if member.isfile():
                text = " ".join(source.extractfile(member).read().decode(errors="replace").split())
                found.update(dict.fromkeys(re.findall(r"\b[A-Z][a-z]+ [A-Za-z,' -]{40,160}\.", text)))
            if len(found) >= count:
                break
    return list(found)[:count]


def graph(scratch, inputs):
    texts = sentences(inputs, PASSAGES + 2 * QUERIES)
    queries = texts[::len(texts) // (2 * QUERIES)][:2 * QUERIES]
    held_out = set(queries)
    texts = [text for text in texts if text not in held_out]
    with Vault(scratch).fresh() as vault:
        seconds = fill(vault, ((f"{number // 1000}/{number}", text) for number, text in enumerate(texts)))
        passages = json.loads(vault.ask("index", "status", "--json"))["semantic"]["passages"]
        recall = statistics.mean(
            len(set(paths(vault, query, "--semantic")) & set(paths(vault, query, "--semantic", "--exact"))) / DEPTH
            for query in queries[:QUERIES])
        rows = [["passages", str(passages)], ["indexing", f"{seconds:.0f} s"], ["recall@10", f"{recall:.3f}"]]
        for way in ["--semantic"], ["--hybrid"], ["--semantic", "--exact"]:
            times = sorted(timed(lambda q=query: paths(vault, q, *way)) * 1000 for query in queries[QUERIES:])
            rows.append([" ".join(way) + ", median and 95%",
                         f"{statistics.median(times):.0f} and {times[len(times) * 95 // 100]:.0f} ms"])
        vault.finish()
    print_table(rows)


def run(scratch, inputs, options):
    if re.search(options.only, "quality"):
        folder = inputs.folder / "cranfield"
        if not folder.exists():
            raise SystemExit(f"put the Cranfield collection in {folder}; docs/performance.md says which files")
        quality(scratch, folder)
    if re.search(options.only, "graph"):
        graph(scratch, inputs)
