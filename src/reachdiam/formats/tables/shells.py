"""Tables drawn for people, by SQL shells and in Markdown: rules, bars and a count of the rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.streams.source import Block

_BAR = re.compile(r"(?<!\\)[|│┃┆]")
_RULE = re.compile(r"[\s:+|,;]*+(?=.*[-=\u2500-\u257f]{2})[-=\u2500-\u257f][-=\u2500-\u257f\s:+|,;]*+")
_FOOTER = re.compile(
    r"[\s│]*\(?[\d,]+ rows?(?: (?:affected|selected|in set|returned|fetched)\b.*|\)|\.|\s+\d+ columns\s*│)?\s*"
    r"|(?:Time|Time taken|Completion time|Elapsed): \d.*|Run Time: real .*"
    r"|(?:SQL|mysql|sqlite|MariaDB \[\S*\])>(?: .*)?|\w+=[#>](?: +(?:\\|exit|quit).*)? *"  # The next prompt.
)
_CUT = re.compile(r"only showing top \d+ rows?.*|.*\(\d+ shown\).*|[\s|│┆]*(?:(?:…|·|\.\.\.)[\s|│┆]*){2,}")
_MOST_ABOVE = 8  # Lines of prompt and query above the header.


def undrawn(first: Block, blocks: Iterable[Block], reading: Reading) -> tuple[Block, Iterator[Block]] | None:
    """If `first` starts with a drawn table, it and the later `blocks` as plain rows, each on its old line."""
    lines = first.data[: 1 << 16].decode(errors="ignore").split("\n")
    rules = [at for at, line in enumerate(lines) if len(line) < 4096 and _is_rule(line)]
    if not rules or rules[0] > _MOST_ABOVE:
        return None
    is_boxed = not "".join(lines[rules[0] - 1 : rules[0]]).strip() or not _BAR.search(lines[rules[0] - 1])
    is_boxed = is_boxed and _BAR.match("".join(lines[rules[0] + 1 : rules[0] + 2]).lstrip()) is not None
    header = rules[0] + 1 if is_boxed else rules[0] - 1
    if header < 0 or (cut := _cutter(lines[header], lines[rules[0]])) is None:
        return None
    below = next((at for at in rules if at > header), header)
    # A box with a rule below every row, or only below the last, marks no header.
    has_header = not is_boxed or (header < below <= header + 3 and len(rules) == 3) or "=" in lines[below]
    if has_header:
        reading.options.setdefault("header", True)
    skipped = {*range(header), *range(header + 1, below * has_header)}  # Below the names, some print the types.

    def plain(block: Block) -> Block:
        rows = []
        for number, line in enumerate(block.data.decode().split("\n"), block.line):
            if _CUT.fullmatch(line):
                raise reading.error(f"the table is truncated: {shown(line.strip())}; export all its rows", number)
            is_row = number - first.line not in skipped and not _is_rule(line) and not _FOOTER.fullmatch(line)
            rows.append(cut(line) if is_row and line.strip() else "")
        return Block(block.line, "\n".join(rows).encode())

    return plain(first), map(plain, blocks)


def _is_rule(line: str) -> bool:
    return _RULE.fullmatch(line) is not None and "│" not in line


def _cutter(header: str, rule: str) -> Callable[[str], str] | None:
    """What turns a line into cells with tabs between: its bars, or the gaps in the rule. None for a mere underline."""
    if _BAR.search(header):
        inner = slice(1, -1) if _BAR.match(header.lstrip()) and _BAR.match(header.rstrip()[-1]) else slice(None)
        return lambda line: "\t".join(cell.strip().replace("\\|", "|") for cell in _BAR.split(line)[inner] or [line])
    starts = [match.start() for match in re.finditer(r"[-=─]+", rule)]
    if len(starts) < 2:
        return None
    if re.search(r"[\t,;]", rule) or len(header.split()) < 2 or any(header[at - 1 : at].strip() for at in starts[1:]):
        return str
    return lambda line: "\t".join(line[start:stop].strip() for start, stop in pairwise([0, *starts[1:], len(line)]))
