"""Writes a BVGraph plainly and slowly, from the definitions of its codes, making its free choices at random."""

from itertools import groupby


def unary(number):
    return "0" * number + "1"


def binary(number, width):
    return format(number, f"0{width}b") if width else ""


def gamma(number):
    digits = format(number + 1, "b")
    return "0" * (len(digits) - 1) + digits


def delta(number):
    digits = format(number + 1, "b")
    return gamma(len(digits) - 1) + digits[1:]


def zeta(number, k):
    h = ((number + 1).bit_length() - 1) // k
    offset, values = number + 1 - 2 ** (h * k), 2 ** (h * k + k) - 2 ** (h * k)
    width = (values - 1).bit_length()
    short = 2**width - values
    return unary(h) + (binary(offset, width - 1) if offset < short else binary(offset + short, width))


def natural(number):
    return 2 * number if number >= 0 else -2 * number - 1


def encode(lists, random, window=7, least=4, k=3, **flags):
    """The bytes and the properties of a graph of sorted lists. `flags` are such as RESIDUALS="GAMMA"."""
    codes = {"UNARY": unary, "GAMMA": gamma, "DELTA": delta, "ZETA": lambda number: zeta(number, k)}
    names = {"REFERENCES": "UNARY", "RESIDUALS": "ZETA"} | flags
    bits = []

    def put(kind, *numbers):
        bits.extend(map(codes[names.get(kind, "GAMMA")], numbers))

    for vertex, heads in enumerate(lists):
        put("OUTDEGREES", len(heads))
        if heads and window:
            put("REFERENCES", back := random.randint(0, min(window, vertex)))
            if back:
                wanted = [head in heads for head in lists[vertex - back]]
                runs = [0] * (wanted[:1] == [False]) + [len(list(run)) for _, run in groupby(wanted)]
                put("BLOCK_COUNT", len(runs[:-1]))
                put("BLOCKS", *(size - (at > 0) for at, size in enumerate(runs[:-1])))
                heads = sorted(set(heads) - set(lists[vertex - back]))
        if heads and least:
            runs = [[head for _, head in run] for _, run in groupby(enumerate(heads), lambda pair: pair[1] - pair[0])]
            runs = [run for run in runs if len(run) >= least]
            put("INTERVALS", len(runs))
            for at, run in enumerate(runs):
                put("INTERVALS", run[0] - runs[at - 1][-1] - 2 if at else natural(run[0] - vertex), len(run) - least)
            heads = sorted(set(heads).difference(*runs))
        put("RESIDUALS", *(head - heads[at - 1] - 1 if at else natural(head - vertex) for at, head in enumerate(heads)))
    text = "".join(bits)
    data = bytes(int(text[at : at + 8].ljust(8, "0"), 2) for at in range(0, len(text), 8))
    return data, {
        "graphclass": "it.unimi.dsi.webgraph.BVGraph",
        "version": 0,
        "nodes": len(lists),
        "arcs": sum(map(len, lists)),
        "windowsize": window,
        "minintervallength": least,
        "zetak": k,
        "compressionflags": " | ".join(f"{kind}_{code}" for kind, code in flags.items()),
    }
