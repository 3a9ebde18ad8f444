"""The splitting kernel against a plain reading of the same rules by regular expressions."""

import re
from random import Random

import pytest

from reachdiam import InputError
from reachdiam.formats.reading import Reading
from reachdiam.formats.streams.source import Block
from reachdiam.formats.tables import rows
from reachdiam.formats.tables.rows import WHITESPACE, Dialect, sample_rows, split

BLANKS = " \t\r\v\f\x85\xa0\u1680\u2003\u2028\u202f\u205f\u3000"


def slowly(text, dialect):
    """The line and cells of each row, and the line of the first quote that is not closed."""
    ends = re.escape(dialect.delimiter + "\n")
    pad = "[" + "".join(blank for blank in BLANKS if blank not in dialect.delimiter) + "]*"
    inside = '[^"\n]*' if dialect.spaced else '[^"]*'
    cell = re.compile(f'{pad}"({inside}(?:""{inside})*)"{pad}[{ends}]|([^{ends}]*)[{ends}]')
    comment = re.compile(dialect.comment_line + "\n")
    found, unclosed, cells, at, first = [], None, [], 0, 0
    while at < len(text):
        match = (at == first and comment.match(text, at)) or cell.match(text, at)
        if match.lastindex == 1:
            cells.append(match[1].replace('""', '"'))
        elif match.lastindex == 2 and ((bare := match[2].strip(BLANKS)) or not dialect.spaced):
            cells.append(bare)
            if bare.startswith('"') and bare.count('"') % 2 and unclosed is None:
                unclosed = text.count("\n", 0, at) + 1
        at = match.end()
        if text[at - 1] == "\n":
            if any(cells) or (cells and dialect.spaced):
                found.append((text.count("\n", 0, first) + 1, cells))
            cells, first = [], at
    return found, unclosed


@pytest.mark.parametrize("delimiter", [WHITESPACE, ",", "\t"])
def test_blocks_split_by_the_rules(delimiter, monkeypatch):
    monkeypatch.setattr(rows, "_SAMPLE_BYTES", 5)
    random = Random(delimiter)
    plain = ["1", "23", "0", "x" * 61, "\n", "\n", *delimiter * 3]
    quoted = [f'{delimiter[0]}"a"{delimiter[0]}', '"', '""', " ", "#", f'"#{delimiter}\n"']
    for _ in range(400):
        dialect = Dialect(delimiter, random.choice(["#%", ""]), tags=random.random() < 0.3)
        pieces = plain + random.choice([[], ["#", "%", " ", "é", "東", "😀", "\u2010"], list(BLANKS), quoted, quoted])
        text = "".join([*random.choices(pieces, k=random.choice([3, 12, 60])), "\n"])
        expected, unclosed = slowly(text, dialect)
        block = Block(1, text.encode())
        assert list(sample_rows(block, dialect)) == expected, text
        if unclosed is not None:
            with pytest.raises(InputError, match=f"line {unclosed}: the quote"):
                split(block, dialect, Reading(None, {}))
            continue
        found = split(block, dialect, Reading(None, {}))
        assert [(found.lines[at], found.row(at)) for at in range(len(found))] == expected, text
        assert list(map(str, found.column(1).tolist())) == [[*cells, ""][1] for _, cells in expected]
