import pytest

from grader.base.errors import InputError
from grader.tables import read_roster

PLAIN = "id,name\n007,Jörg Weiß\n8,René Müller\n"
PEOPLE = [("007", "Jörg Weiß"), ("8", "René Müller")]


def people(path):
    return [(entry.id, entry.name) for entry in read_roster(path).entries]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac-roman", "cp850"])
@pytest.mark.parametrize("separator", ",;\t:")
def test_every_encoding_and_separator_gives_the_same_people(table, encoding, separator):
    assert people(table(PLAIN.replace(",", separator).replace("\n", "\r\n"), encoding=encoding)) == PEOPLE


@pytest.mark.parametrize("name", ["Šimon", "João", "D’Arcy – Lee", "Zoë"])
def test_windows_text_is_not_taken_for_another_code_page(table, name):
    assert people(table(f"id,name\n1,{name}\n", encoding="cp1252")) == [("1", name)]


def test_a_windows_line_added_to_utf8_spoils_neither(tmp_path):
    (tmp_path / "r.csv").write_bytes(PLAIN.encode() + "9,Zoë\n".encode("cp1252"))
    assert people(tmp_path / "r.csv") == [*PEOPLE, ("9", "Zoë")]


@pytest.mark.parametrize(
    "text",
    [
        "Teilnehmer, Mechanik 2\n\nMATRIKELNUMMER;Name;Vorname\n007;Weiß;Jörg\n;;\n8;Müller;René\n",
        'sep=;\nid;name\n="007";Jörg Weiß\n8 ; René Müller \n',
        "Vorname,Nachname,ID-Nummer,E-Mail-Adresse\nJörg,Weiß,007,j@example.org\nRené,Müller,8,r@example.org\n",
    ],
)
def test_titles_gaps_and_german_headers_change_nothing(table, text):
    assert people(table(text)) == PEOPLE


@pytest.mark.parametrize("name", ["r.xlsx", "r.ods"])
def test_a_number_cell_is_an_id_without_decimals(table, name):
    assert people(table([["List"], ["id", "name"], ["007", "Jörg Weiß"], [8, "René Müller"]], name)) == PEOPLE


def test_email_serves_when_it_is_the_only_identifier(table):
    (entry,) = read_roster(table("First name,Last name,Email address\nJo,Weiß,jo@example.org\n")).entries
    assert (entry.id, entry.name, entry.identifiers) == ("jo@example.org", "Jo Weiß", {"email": "jo@example.org"})


def test_ilias_tutors_and_waiting_list_are_left_out_with_a_notice(table):
    roster = read_roster(
        table(
            "Rolle/Status,Benutzername,Vorname,Nachname,Matrikelnummer\nTutor,tt,Tim,Tal,\nMitglied,jw,Jo,Weiß,007\n"
            "Mitglied,gh,Gil,Horn,\nAuf der Warteliste,ww,Wim,Wald,9\n"
        )
    )
    assert [entry.id for entry in roster.entries] == ["007", "gh"]
    assert [name for name in ("Tim", "Jo", "Gil", "Wim") if name in str(roster.notices)] == ["Tim", "Gil", "Wim"]


def test_canvas_extra_rows_and_test_student_are_not_students(table):
    (entry,) = read_roster(
        table(
            "Student,ID,SIS User ID,SIS Login ID,Section,Sheet 3 (4711)\n,,,,,Manual Posting\n"
            '    Points Possible,,,,,10.00\n"Weiß, Jo",815,0012345,jweiss,Group A,7.50\n"Student, Test",9,,f0,A,\n'
        )
    ).entries
    assert (entry.id, entry.name) == ("0012345", "Weiß, Jo")
    assert entry.identifiers == {"username": "jweiss", "canvas_id": "815", "section": "Group A"}


def test_a_student_may_have_a_language(table):
    entries = read_roster(table("id,name,Sprache\n1,A,Englisch\n2,B,\n3,C,de-DE\n")).entries
    assert [entry.language for entry in entries] == ["en", None, "de"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\n007,A\n7,B\n", "row 3: the id '7' is already in row 2"),
        ("id,name\n,A\n", "row 2: A has nothing under 'id'"),
        ("Nr;Person\n1;A\n", "Headers found: 'Nr', 'Person'"),
        ("id,name\n1,Weiß, Jo\n", "row 2: has 3 cells"),
        ('id,name\n1,"Jo\n2,Ann\n', "row 2: a quote"),
        ("id;name\n1,23457E+11;A\n", "rounded the id"),
        ("id,name\n", "lists no students"),
        ("", "is empty"),
        ("PK\x03\x04 cut off", "cannot be opened as a spreadsheet"),
    ],
)
def test_a_faulty_roster_is_refused_with_its_cause(table, text, message):
    with pytest.raises(InputError, match=message):
        read_roster(table(text))


@pytest.mark.parametrize(
    "text",
    [
        "Sample;;;;\nstartHISsheet;;;;endHISsheet\nExamplan.id;Nachname;Vorname;Matrikelnummer;Leistung\n"
        "71;Sample;Ada;09001;\nendHISsheet;;;;\n",
        "UID,UIN,Name,Role\nada@example.org,09001,Ada Sample,Student\ntia@example.org,9,Tia Sample,Staff\n",
        "OrgDefinedId,Username,Last Name,First Name,Email,End-of-Line Indicator\n#09001,#ada,Sample,Ada,,#\n",
        "REGISTRATION_NUMBER;FAMILY_NAME_OF_STUDENT;FIRST_NAME_OF_STUDENT;GRADE\n09001;Sample;Ada;\n",
        "Full Name,Email,SID,Role\nAda Sample,a@example.org,09001,Student\nTia Sample,t@example.org,,Reader\n",
    ],
    ids=["HISinOne", "roles", "Brightspace", "CAMPUSonline", "Gradescope"],
)
def test_exports_work_as_they_are(table, text):
    assert people(table(text)) == [("09001", "Ada Sample")]


@pytest.mark.parametrize("text", ["Key,Name,Role\n1,Ada,Student\n2,Ben,Staff\n", "a@example.org,Student\nb,Staff\n"])
def test_a_row_of_data_is_no_header(table, text):
    with pytest.raises(InputError, match="no header row"):
        read_roster(table(text))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Łukasz Dvořák", "cp1250"), ("Michał", "cp1250"), ("Иван Образец", "cp1251"), ("Işıl Doğan", "cp1254")],
)
def test_an_encoding_that_cannot_be_told_is_reported_and_can_be_named(table, name, encoding):
    path = table(f"id,name\n1,Jo\n2,{name}\n", encoding=encoding)
    (notice,) = read_roster(path).notices
    assert "row 3" in notice
    assert "roster_encoding" in notice
    named = read_roster(path, encoding)
    assert (named.entries[1].name, named.notices) == (name, ())
    assert read_roster(table(f"id,name\n2,{name}\n"), encoding).entries[0].name == name


def test_german_letters_need_no_notice(table):
    assert read_roster(table(PLAIN, encoding="cp1252")).notices == ()


def test_moodles_list_is_said_to_include_teachers(table):
    (notice,) = read_roster(table("Vorname,Nachname,E-Mail-Adresse,Gruppen\nJo,Muster,jo@example.org,\n")).notices
    assert "remove the teachers" in notice
