import gzip
import re

import pytest

from biprop.errors import InputError
from biprop.readers.formats import ech
from biprop.readers.inputs import Document, ReadOptions
from tests.support.paths import SHARED, needs_shared


def tag(name, *content, **children):
    inner = "".join([*(tag(key, value) for key, value in children.items()), *map(str, content)])
    return f"<{name}>{inner}</{name}>"


def delivery(kind, *content):
    body = tag("deliveryHeader", testDeliveryFlag="false") + tag(kind, *content, pollingDay="2030-03-03")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<delivery xmlns="http://www.ech.ch/xmlns/eCH-0252/2">{body}</delivery>'


def party_list(list_id, name, *people, empty="false"):
    names = [
        tag("listDescriptionInfo", language="FR", listDescriptionShort=f"Liste {list_id}"),
        tag("listDescriptionInfo", language="DE", listDescriptionShort=name),
    ]
    places = [
        tag("candidatePosition", positionOnList=place, candidateIdentification=person)
        for place, person in enumerate(people, 1)
    ]
    return tag("list", tag("listDescription", *names), *places, listIdentification=list_id, isEmptyList=empty)


def district(name, seats, circles, association="council", kind=1):
    described = tag(
        "electionDescription", tag("electionDescriptionInfo", electionDescriptionShort=f"Wahl {name}")
    )
    information = tag(
        "electionInformation",
        tag("election", described, electionIdentification=name, typeOfElection=kind, numberOfMandates=seats),
        tag("referencedElectionAssociationId", association),
        *(tag("candidate", candidateIdentification=c, familyName=f"Frau {c}", callName="Zoë") for c in "abc"),
        party_list("1", "Rot", "b", "b", "a"),
        party_list("2", "Grün", "c"),
        party_list("99", "Leer", empty="true"),
    )
    group = tag("electionGroup", tag("domainOfInfluence", domainOfInfluenceName=name), information)
    return tag("electionGroupInfo", group, *(tag("countingCircle", countingCircleId=c) for c in circles))


def list_result(list_id, additional, **people):
    rows = [
        tag(
            "candidateResults",
            candidateIdentification=person,
            countOfVotesFromChangedBallots=votes - 1,
            countOfVotesFromUnchangedBallots=1,
        )
        for person, votes in people.items()
    ]
    counts = {"countOfCandidateVotes": sum(people.values()), "countOfAdditionalVotes": additional}
    return tag("listResults", *rows, listIdentification=list_id, **counts)


def circle(circle_id, wrapped):
    lists = [list_result("1", 5, a=30, b=20), list_result("2", 7, c=10), list_result("99", 900)]
    votes = tag("electionResult", tag("proportionalElection", *lists))
    if not wrapped:
        return tag("countingCircleResult", votes, countingCircleId=circle_id, fullyCountedTrue="true")
    where = tag("countingCircle", countingCircleId=circle_id)
    return tag("countingCircleResult", where, tag("resultData", votes, isFullyCounted="true"))


def results(wrapped=True):
    person = tag("electedCandidate", candidateIdentification="a")
    elected = tag(
        "elected",
        tag("proportionalElection", tag("list", person, listIdentification=1, countOfSeatsGained=1)),
    )
    groups = [
        tag("electionResult", *(circle(c, wrapped) for c in circles), elected, electionIdentification=name)
        for name, circles in (("Nord", "12"), ("Süd", "3"), ("Stadt", "4"))
    ]
    return delivery("electionResultDelivery", *(tag("electionGroupResult", group) for group in groups))


def information(*more):
    title = tag("electionAssociationDescription", language="de", electionAssociationDescription="Grosser Rat")
    association = tag("electionAssociation", title, electionAssociationId="council")
    districts = [
        district("Nord", 2, "12"),
        district("Süd", 1, "3"),
        district("Regierung", 5, "1", "", kind=2),
    ]
    return delivery("electionInformationDelivery", association, *districts, *more)


def read(*files, election=None):
    documents = [Document(f"{i}.xml", f if isinstance(f, bytes) else f.encode()) for i, f in enumerate(files)]
    return ech.read(documents, ReadOptions(election=election))


def refusal(*files, **options):
    with pytest.raises(InputError) as error:
        read(*files, **options)
    return str(error.value)


def notices(reading):
    return " ".join(notice.message.text() for notice in reading.remarks)


def gaps(reading):
    return [(notice.gap, notice.names) for notice in reading.remarks if notice.gap and notice.prominent]


def marked(complete):
    return results().replace("<list>", tag("isElectionResultComplete", complete) + "<list>", 1)


def with_action(file, action):
    return file.replace("<deliveryHeader>", "<deliveryHeader>" + tag("action", action))


def test_an_incomplete_or_recalled_result_is_a_gap_but_no_partial_count():
    assert gaps(read(with_action(information(), 1), with_action(marked("true"), 1))) == []
    assert gaps(reading := read(information(), marked("false"))) == [("result-open", ("Nord",))]
    assert not reading.election.provenance.partial_count
    assert gaps(read(information(), with_action(results(), 3))) == [("result-open", ())]
    assert gaps(read(with_action(information(), 3), results())) == [("result-open", ())]


@pytest.mark.parametrize(
    ("association", "domain", "is_whole"),
    [
        ("", "MU", True),
        ("", "CT", True),
        ("", "BZ", False),
        ("council", "MU", False),
        ("council", "CT", True),
    ],
)
def test_one_district_is_told_from_a_parliament_with_one(association, domain, is_whole):
    kind = "<domainOfInfluence>" + tag("domainOfInfluenceType", domain)
    only = district("Stadt", 1, "4", association).replace("<domainOfInfluence>", kind)
    reading = read(delivery("electionInformationDelivery", only), results())
    assert gaps(reading) == ([] if is_whole else [("districts-missing", ())])


@pytest.mark.parametrize("wrapped", [True, False])
def test_both_layouts_in_either_order(wrapped):
    reading = read(results(wrapped), information())
    election = reading.election
    assert (election.looks.title, election.looks.date, reading.remarks) == ("Grosser Rat", "2030-03-03", ())
    assert (election.districts, election.parties) == (("Nord", "Süd"), ("Rot", "Grün"))
    assert (election.district_seats, election.votes.rows()) == ((2, 1), [[110, 34], [55, 17]])
    assert not election.provenance.partial_count and not election.provenance.test_data
    people = [(person.name, person.votes, person.position) for person in election.candidates[:3]]
    assert people == [("Frau b Zoë", 40, 1), ("Frau a Zoë", 60, 3), ("Frau c Zoë", 20, 1)]
    assert reading.claim.seats == {
        ("Nord", "Rot"): 1,
        ("Nord", "Grün"): 0,
        ("Süd", "Rot"): 1,
        ("Süd", "Grün"): 0,
    }
    assert reading.claim.elected == (("Nord", "Rot", "Frau a Zoë"), ("Süd", "Rot", "Frau a Zoë"))


@pytest.mark.parametrize(
    "save",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("UTF-8", "windows-1252").encode("cp1252"),
        lambda text: re.sub(r"<(/?)(?=\w)", r"<\1e:", text).replace("xmlns=", "xmlns:e=").encode(),
        lambda text: text.replace("><", ">\r\n  <").encode(),
    ],
)
def test_however_it_was_saved(save):
    election = read(save(information()), save(results())).election
    assert (election.parties, election.votes.rows()) == (("Rot", "Grün"), [[110, 34], [55, 17]])


def test_one_of_several_elections_must_be_chosen():
    files = information(district("Stadt", 3, "4", association="")), results()
    assert 'election="Grosser Rat" or election="Wahl Stadt"' in refusal(*files)
    assert 'no proportional election "Regierung"' in refusal(*files, election="Regierung")
    assert read(*files, election="grosser").election.districts == ("Nord", "Süd")
    assert read(*files, election="Stadt").election.district_seats == (3,)


@pytest.mark.parametrize("wrapped", [True, False])
def test_partial_counts_and_tests_are_marked(wrapped):
    unfinished = read(information(), results(wrapped).replace(">true<", ">false<", 1))
    missing = read(information(), results(wrapped).replace(circle("2", wrapped), ""))
    for reading in unfinished, missing:
        assert reading.election.provenance.partial_count
        assert notices(reading) == "Counting units fully counted: 2 of 3. Still incomplete: Nord."
        assert gaps(reading) == [("uncounted", ("Nord",))]
    assert read(information(), results(wrapped).replace(">false<", ">true<")).election.provenance.test_data


def test_candidates_votes_that_do_not_add_up_are_pointed_out():
    assert "candidate votes in Nord." in notices(read(information(), results().replace(">29<", ">28<", 1)))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("<countingCircleId>2", "<countingCircleId>1", "circle 1 in Nord occur twice"),
        ("<listIdentification>2", "<listIdentification>7", 'listIdentification "7"'),
        ("<candidateIdentification>c", "<candidateIdentification>x", 'candidateIdentification "x"'),
        (">7</countOfAdd", ">-7</countOfAdd", '<countOfAdditionalVotes> in <listResults> 2 is "-7"'),
        ("<countOfAdditionalVotes>7</countOfAdditionalVotes>", "", "lacks <countOfAdditionalVotes>"),
        (">true<", ">yes<", '<isFullyCounted> is "yes"'),
        ("2030-03-03", "2026-03-08", "results are of 2026-03-08"),
        ("</delivery>", "", "damaged or cut off at line 2"),
        ("UTF-8", "nonsense", "damaged or cut off"),
        ("eCH-0252/2", "eCH-0110/4", "eCH-0110/4}delivery, which is not supported"),
        ("<delivery ", '<!DOCTYPE d [<!ENTITY a "aaaa">]><delivery ', "declares a document type"),
        ("</delivery>", "<a>" * 60 + "</a>" * 60 + "</delivery>", "50"),
        ("</delivery>", "".join(f"<a{n}/>" for n in range(10_001)) + "</delivery>", "10,000 XML elements"),
        ("2030-03-03", "9" * 200_000, "100,000"),
        ("<electionIdentification>", "<electionIdentification>other", 'no results for "Grosser Rat"'),
    ],
    ids=range(15),
)
def test_faulty_results_are_refused(old, new, expected):
    assert expected in refusal(information(), results().replace(old, new))


def test_a_delivery_needs_each_file_once_and_no_alliances():
    assert "the votes are in its result file" in refusal(information())
    assert "are in its information file" in refusal(results())
    assert "only the newest information file" in refusal(information(), information(), results())
    allied = information().replace("<list>", tag("listUnion", listUnionIdentification="U1") + "<list>", 1)
    assert 'Nord has: "U1"' in refusal(allied, results())


def sample(name):
    return [path.read_bytes() for path in (SHARED / "formats/ech-0252").glob(f"{name}-*")]


@needs_shared
def test_zurichs_test_delivery_has_the_votes_of_2023():
    reading = read(*sample("zurich"), election="Kantonsrat")
    votes = dict(zip(reading.election.parties, reading.election.votes.rows()[0], strict=True))
    assert (votes["SVP"], votes["SP"], votes["EDU"], len(votes)) == (5820, 10998, 203, 11)
    assert reading.election.provenance.test_data and not reading.election.provenance.partial_count
    assert sum(reading.claim.seats.values()) == len(reading.claim.elected) == 5
    assert "seems to lack others" in notices(reading) and "do not add up" not in notices(reading)


@pytest.mark.slow
@needs_shared
def test_graubuendens_federal_election_is_refused_for_its_alliances_alone():
    assert "List alliances are not supported" in refusal(*sample("graubuenden"))
    union = re.compile(rb"<eCH-0252:listUnion>.*?</eCH-0252:listUnion>", re.DOTALL)
    reading = read(*(union.sub(b"", gzip.decompress(data)) for data in sample("graubuenden")))
    assert (len(reading.election.parties), len(reading.election.candidates)) == (25, 122)
    assert (len(reading.claim.elected), reading.election.provenance.partial_count, reading.remarks) == (
        5,
        False,
        (),
    )


def by_name(text):
    return re.sub(r"<countingCircleId>(\d)</countingCircleId>", tag("countingCircleName", r"Ort \1"), text)


def with_names(text):
    return re.sub(r"(\d)</countingCircleId>", r"\g<0>" + tag("countingCircleName", r"Ort \1"), text)


def in_one_file():
    second = results().partition("</deliveryHeader>")[2]
    return information().replace("</delivery>", " " * 200_000 + second)


WITHOUT_CANDIDATES = information().replace("<list>", party_list("3", "Blau") + "<list>", 1)
VALID = {
    "no ids": (by_name(information()), by_name(results())),
    "no ids, unwrapped": (by_name(information()), by_name(results(wrapped=False))),
    "ids in the information": (with_names(information()), by_name(results())),
    "ids in the results": (by_name(information()), with_names(results())),
    "list without candidates": (WITHOUT_CANDIDATES, results()),
    "time zones": (information().replace("03-03", "03-03+01:00"), results().replace("03-03", "03-03Z")),
    "one file": (in_one_file(),),
}


@pytest.mark.parametrize("name", VALID)
def test_what_the_schema_allows(name):
    election = read(*VALID[name]).election
    assert election.votes_by_name() == {"Nord": {"Rot": 110, "Grün": 34}, "Süd": {"Rot": 55, "Grün": 17}}
    assert (election.looks.date, election.provenance.partial_count) == ("2030-03-03", False)


def test_a_missing_circle_without_an_id_is_noticed():
    reading = read(by_name(information()), by_name(results().replace(circle("2", True), "")))
    assert [(remark.gap, remark.names) for remark in reading.remarks] == [("uncounted", ("Nord",))]


@pytest.mark.parametrize(
    ("number", "parties"), [("1", ("Rot", "Grün")), ("7", ("Rot (1)", "Grün", "Rot (7)"))]
)
def test_lists_form_a_group_by_number_and_short_name(number, parties):
    text, mark = information(), "<listIdentification>1</listIdentification>"
    first, second, rest = text.split(mark, 2)
    numbers = [mark + tag("listIndentureNumber", printed) for printed in ("01", number)]
    reading = read(first + numbers[0] + second + numbers[1] + rest, results())
    assert reading.election.parties == parties
    assert ("different list numbers" in notices(reading)) == (number == "7")
