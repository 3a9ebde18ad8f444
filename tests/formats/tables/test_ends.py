"""Which two columns are the ends: exports as programs write them, in every kind of table."""

import io
import json
import re
import shlex
from random import Random

import pandas as pd
import pytest

from reachdiam import InputError, read
from tests.formats.arcs import arcs, notes

PEOPLE = ["ann", "bo", "cy", "di", "ed", "flo", "gus", "hal", "ida", "jo", "kit", "lu", "max", "nan_", "oz", "pia"]


def column(kind, rows, random):
    """Made-up cells. `a` and `b` are small ids, `A` and `B` names, `up` and `Up` point at an earlier row."""
    ids = max(rows // 2, 12)
    names = [f"{PEOPLE[at % 16]}{at // 16 or ''}" for at in range(rows + 1)]
    cell = {
        "n": lambda at: at + 1,
        "a": lambda at: random.randint(1, ids),
        "big": lambda at: 1000 + random.randint(1, ids),
        "key": lambda at: 101 + at,
        "up": lambda at: random.randint(1, at) if at else "",
        "upkey": lambda at: 100 + random.randint(1, at) if at else "",
        "A": lambda at: random.choice(names[: max(rows // 2, 4)]),
        "Name": lambda at: names[at],
        "Up": lambda at: random.choice(names[:at]) if at else "",
        "thing": lambda at: f"item {random.randint(1, ids)}",
        "hash": lambda at: f"x{random.getrandbits(40):x}",
        "verb": lambda at: random.choice(["likes", "knows"]),
        "same": lambda at: "pp",
        "city": lambda at: random.choice(["Rome", "Oslo", "Bern"]),
        "small": lambda at: random.randint(1, 5),
        "real": lambda at: round(random.random() * 9, 3) + 0.0001,
        "date": lambda at: f"2021-03-{random.randint(10, 28)}",
        "unix": lambda at: 1_700_000_000 + 7 * at,
        "tick": lambda at: 28_820 + 20 * (at // 2),
        "flag": lambda at: random.choice(["true", "false"]),
    }[kind]
    return [cell(at) for at in range(rows)]


def made(header, kinds, rows, seed=0):
    random = Random(f"{kinds} {rows} {seed}")
    return pd.DataFrame({name: column(kind, rows, random) for name, kind in zip(header, kinds.split(), strict=True)})


def edges_of(table, source, target):
    return {(str(u), str(v)) for u, v in zip(table[source], table[target], strict=True) if u != "" and v != ""}


def as_text(graph):
    return {(str(u), str(v)) for u, v in arcs(graph)}


EXPORTS = [
    ("id,*user_id,*friend_id", "n a a"),
    ("id,*user_id,*follows_id,created_at", "n a a date"),
    ("id,created_at,*buyer_id,*seller_id,amount", "n date a a real"),
    ("index,*paper,*reference", "n a a"),
    ("Unnamed: 0,*gene_a,*gene_b,score", "n A A real"),
    ("timestamp,*giver,*taker", "unix a a"),
    ("date,*home_team,*away_team,home_score,away_score", "date A A small small"),
    ("year,*debtor,*creditor,value", "big A A real"),
    ("tx_hash,*wallet,*counterparty", "hash A A"),
    ("*id,name,*parent_id", "n Name up"),
    ("*id,name,dept_id,*manager_id,salary", "n Name small up big"),
    ("*EmployeeID,LastName,City,*ReportsTo", "n Name city up"),
    ("id,*employee_id,name,*manager_id", "n key Name upkey"),
    ("id,*name,office,*boss", "n Name city Up"),
    ("*name,office,*chef", "Name city Up"),
    ("*id,name,*chef", "n Name up"),
    ("*pid,*ppid,cmd", "n up thing"),
    ("id,*task_id,*depends_on_id", "n a a"),
    ("*comment_id,user_id,*parent_comment_id", "n a up"),
    ("*head,relation,*tail", "A verb A"),
    ("*entity,link,*other", "A verb A"),
    ("*n.name,n.age,type(r),*m.name,m.age", "A small verb A small"),
    ("*id1,name1,*id2,name2", "a A a A"),
    ("*name_x,city_x,*name_y,city_y", "A city A city"),
    ("*from_user,amount,*to_account", "a real a"),
    ("*employee,*manager,from,to", "A A date date"),
    ("active,*one,*two", "flag A A"),
    ("*user,*item,rating,timestamp", "a a small unix"),
    ("*userId,*movieId,stars_given", "a a small"),
    ("*user_id,*page,visits", "a thing a"),
    ("*author,*paper,year", "A thing big"),
    ("*customer,*product,country1,country2,w", "A thing small small real"),
    ("*customer,*product,shipped,billed", "A thing city city"),
    ("*regulator,*gene,effect", "same A verb"),
]


@pytest.mark.parametrize(("header", "kinds"), EXPORTS, ids=[header for header, _ in EXPORTS])
def test_the_starred_columns_are_the_ends(load, header, kinds):
    ends = [name[1:] for name in header.split(",") if name[0] == "*"]
    for rows in (24, 300):
        table = made(header.replace("*", "").split(","), kinds, rows)
        expected = edges_of(table, *ends)
        typed = pd.read_csv(io.StringIO(text := table.to_csv(index=False)))
        for graph in (load(text), read(typed), load(typed.to_parquet()), load(typed.to_csv())):
            assert graph.origin.details["columns"] == " -> ".join(ends)
            assert as_text(graph) == expected
            assert graph.origin.chose_columns


@pytest.mark.parametrize(
    ("kinds", "ends"),
    [
        ("tick big big", (1, 2)),
        ("unix a a", (1, 2)),
        ("date a a", (1, 2)),
        ("date A A real", (1, 2)),
        ("n A A", (1, 2)),
        ("A verb A", (0, 2)),
        ("A real A", (0, 2)),
        ("a same a", (0, 2)),
        ("A same thing", (0, 2)),
        ("n Name up", (0, 2)),
        ("a a a", (0, 1)),
        ("a a small unix", (0, 1)),
        ("big a small", (0, 1)),
        ("big a a", (0, 1)),
        ("n a small", (0, 1)),
        ("a thing small", (0, 1)),
        ("A thing city", (0, 1)),
        ("same A verb", (0, 1)),
    ],
)
def test_without_a_header(load, kinds, ends):
    for rows in (24, 300):
        table = made(range(len(kinds.split())), kinds, rows)
        assert as_text(load(table.to_csv(index=False, header=False))) == edges_of(table, *ends)


def test_small_lists_of_three_numbers_keep_their_order(load):
    random = Random(0)
    for _ in range(150):
        left, right = random.choice([0, 0, 100]), random.choice([0, 0, 50])
        rows = [
            (left + random.randint(1, 9), right + random.randint(1, 9), random.randint(1, random.choice([5, 9, 30])))
            for _ in range(random.randint(1, 12))
        ]
        rows = sorted(rows) if random.random() < 0.5 else rows
        graph = load("".join(f"{u} {v} {w}\n" for u, v, w in rows))
        assert arcs(graph) == {row[:2] for row in rows}, rows


@pytest.mark.parametrize(
    "text",
    [
        "id,name,father id,mother's id\n1,a,,\n2,b,,\n3,c,1,2\n4,d,1,2\n",
        "New York San Jose\nSan Jose Las Vegas\nLas Vegas El Paso\n",
    ],
)
def test_a_refusal_shows_flags_that_work(load, text):
    with pytest.raises(InputError, match="cannot tell which columns") as refusal:
        load(text)
    offers = [shlex.split(flags) for flags in re.split(", or ", str(refusal.value).partition("; pass ")[2])]
    assert len({frozenset(arcs(load(text, source=flags[1], target=flags[3]))) for flags in offers}) == len(offers) > 1


@pytest.mark.parametrize(
    "text",
    [
        "Id,Label\nn1,ann\nn2,bo\n",
        "Id,Label,modularity_class,degree\n1,ann,0,2\n2,bo,1,2\n3,cy,1,1\n",
        "id,name,age,city\n1,ann,30,Rome\n2,bo,41,Oslo\n",
        "id,lat,lon\n1,41.9,12.5\n2,59.9,10.7\n",
        "SUID,interaction,name,shared name\n101,pp,a (pp) b,a (pp) b\n102,pp,b (pp) c,b (pp) c\n",
    ],
)
def test_a_table_without_edges_is_refused(load, text):
    with pytest.raises(InputError, match="--source"):
        load(text)
    assert load(text, source="1", target="2").edges == text.count("\n") - 1


@pytest.mark.parametrize(
    "text",
    [
        "1 2 1\n2 x 1\n3 1 1\n",
        "1 2 1\n2 3.\n",
        "1.0 1.1 4\n1.0 1.2 16\n",
        "2020-01-01 2020-01-02 7 1\n2020-01-01 2020-01-03 7 2\n",
        "a hub red\nb hub blue\nc hub red\nd hub red\n",
        "100 1 30\n200 2 20\n300 1 25\n",
    ],
)
def test_odd_labels_in_the_first_two_columns(load, text):
    assert as_text(load(text)) == {tuple(line.split()[:2]) for line in text.splitlines()}


@pytest.mark.parametrize("rows", ["1.0,11.0,12.0\n2.0,12.0,13.0\n", "1,11,12\n2,12,13\n3,13,14\n4,who,15\n"])
def test_odd_spellings_do_not_move_the_ends(load, rows):
    assert load("id,user_id,friend_id\n" + rows).origin.details["columns"] == "user_id -> friend_id"


def test_an_export_without_rows(load):
    assert load("id,user_id,friend_id\n").vertices == 0


def test_one_end_is_given(load):
    text = "id,name,father,mother\n1,a,,\n2,b,,\n3,c,1,2\n"
    assert arcs(load(text, target="mother")) == {(3, 2)}
    assert arcs(load("id,user_id,friend_id\n1,11,12\n2,12,13\n", source="friend_id")) == {(12, 11), (13, 12)}


@pytest.mark.parametrize(
    ("text", "options"),
    [("a b\nb c\n", {}), ("source,target,colour\na,b,red\n", {}), ("1 2 3\n", {"weight": True})],
)
def test_no_choice_and_no_note_in_a_routine_table(load, text, options):
    graph = load(text, **options)
    assert (graph.origin.chose_columns, notes(graph)) == (False, "")


def test_a_plain_export_raises_no_doubt(load):
    assert load("id,user_id,friend_id\n1,11,12\n2,12,13\n").origin.doubts == ()
    assert load(json.dumps([{"id": 1, "u": 11, "v": 12}, {"v": 13, "u": 12, "id": 2}])).edges == 2


@pytest.mark.parametrize(
    ("header", "kinds", "ends"),
    [
        ("id,friend,city", "n big city", "id -> friend"),
        ("id,friend,closeness", "n big small", "id -> friend"),
        ("id,shop,article", "n big thing", "shop -> article"),
    ],
)
def test_an_id_that_nothing_points_into_gets_a_note(load, header, kinds, ends):
    graph = load(made(header.split(","), kinds, 24).to_csv(index=False))
    assert graph.origin.details["columns"] == ends and "--source id" in notes(graph)


def test_words_above_codes_are_a_header(load):
    graph = load("kinase,substrate\nP1,P2\nP2,P3\nP3,P4\nP4,P5\n")
    assert graph.vertices == 5 and "--no-header" in notes(graph)


def test_a_column_of_two_way_streets_gets_a_note(load):
    assert "--undirected" in notes(load("from,to,oneway\na,b,no\nc,b,yes\n"))
    assert notes(load("from,to,oneway\na,b,no\nb,a,no\n")) == ""


@pytest.mark.parametrize(
    "text", ["1 2 5\n2 3 7\n3\n", "a b\nNew York c\nc d\n", "from,to\na,b\nb,c,d\n", "1 2\n1 3\n4\n"]
)
def test_a_damaged_table_is_not_called_adjacency_lists(load, text):
    with pytest.raises(InputError) as refusal:
        load(text)
    assert "adjlist" not in refusal.value.args[0]
