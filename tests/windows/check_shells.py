"""What is typed into cmd.exe or PowerShell, and what they are given to read."""

import json
import re
import subprocess

import pytest

from tests.windows import samples
from tests.windows.systems import SCRIPTS, SETUP

# Prints the words of a line, and fails unless it is one command whose words are all plain text.
_PARSE = """
$tree = [Management.Automation.Language.Parser]::ParseInput($env:LINE, [ref]$null, [ref]$null)
$statement, $more = $tree.EndBlock.Statements
$command, $piped = $statement.PipelineElements
if ($more -or $piped -or $command.GetType().Name -ne 'CommandAst') { throw 'not one command' }
ConvertTo-Json @($command.CommandElements | ForEach-Object {
    if ($_.GetType().Name -eq 'CommandParameterAst') { $_.Extent.Text } else { [string]$_.SafeGetValue() }
})
"""


def in_cmd(windows, line, **keys):
    return windows.run(*windows.neighbour("cmd", windows.save("typed.txt", line)), **keys)


def in_powershell(windows, line, **keys):
    """PowerShell splits the line on Linux, and Windows runs the words."""
    parsed = subprocess.run(
        [SETUP / "powershell" / "bin" / "pwsh", "-NoProfile", "-NonInteractive", "-Command", _PARSE],
        env={"LINE": line, "HOME": str(SETUP), "POWERSHELL_TELEMETRY_OPTOUT": "1"},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert not parsed.stderr, f"{line}\n{parsed.stderr}"
    return windows.run(*json.loads(parsed.stdout), **keys)


def follow(windows, pending, **keys):
    """Draw the lot, and run the printed command in both shells. Returns its lines."""
    (lot_file,) = windows.folder.glob("lot-*.toml")
    samples.draw_lot(windows, lot_file.name)
    lines = re.findall(r"(?m)^  (.* --lot .*)$", pending.stderr)
    for shell, line in (in_cmd, lines[0]), (in_powershell, lines[-1]):
        assert "Präsidentin" in shell(windows, line, **keys).stdout
    return lines


def test_one_next_command_serves_both_shells(windows):
    votes = windows.save("Wahl (März)/Rot&Grün,d'Or;@1.csv", samples.TIED)
    pending = windows.biprop("allocate", votes, "--rename", "Red=R&D", "--absent", "(n.a.)", status=4)
    (line,) = follow(windows, pending)
    assert line.startswith("biprop allocate ")


def test_each_shell_gets_its_own_where_they_differ(windows):
    votes = windows.save("$Wahl `27 %OS% „neu“ d’Or.csv", samples.TIED)
    assert len(follow(windows, windows.biprop("allocate", votes, status=4))) == 2


@pytest.mark.parametrize("program", [["biprop"], ["python", "-m", "biprop"]], ids=" ".join)
def test_the_next_command_finds_a_program_that_is_not_on_the_path(windows, program):
    pending = windows.run(*program, "allocate", windows.save("a.csv", samples.TIED), status=4, WINEPATH="")
    assert SCRIPTS in follow(windows, pending, WINEPATH="")[0]


@pytest.mark.parametrize(("shell", "prompt"), [(in_cmd, {"PROMPT": "$P$G"}), (in_powershell, {})])
def test_an_offered_option_can_be_pasted(windows, shell, prompt):
    votes = windows.save("a.csv", samples.PLAIN + '"Ost ""$OS"" & Co!",,5,6\n')
    offer = windows.biprop("allocate", votes, status=2, **prompt).stderr.splitlines()[-1]
    assert "2 districts" in shell(windows, f"biprop allocate {votes} {offer}").stderr


def test_only_files_are_wildcards(windows):
    windows.save("Wahl [1]/Nord.csv", "district,seats,Rot,Grün\nNord,3,1200,*\n")
    windows.save("Wahl [1]/Süd.csv", "district,seats,Rot,Grün\nSüd,4,700,2100\n")
    windows.save("Wahl 1/Ost.csv", "district,seats,Rot,Grün\nOst,1,5,6\n")
    assert "4,000 votes" in in_cmd(windows, r'biprop allocate "Wahl [1]\*.csv" --absent "*"').stderr


def test_a_file_is_not_taken_for_another_that_it_matches(windows):
    windows.save("votes1.csv", samples.TIED)
    assert "4,000 votes" in windows.biprop("allocate", windows.save("votes[1].csv", samples.PLAIN)).stderr


def test_a_redirected_result_keeps_its_names_legible(windows):
    in_cmd(windows, f"biprop allocate {windows.save('a.csv', samples.FOREIGN)} --lang fr > out.txt")
    text = windows.files()["out.txt"].decode("cp1252")
    assert all(name in text for name in ("Grüne", "Genève", "Covic")) and "?" not in text


@pytest.mark.parametrize(("code_page", "name"), [(850, "Covic"), (1252, "Covic"), (65001, "Čović")])
def test_a_pipe_gets_the_code_page_that_its_reader_expects(windows, code_page, name):
    words = windows.neighbour("reader", code_page, "allocate", windows.save("a.csv", samples.FOREIGN))
    text = windows.run(*words, "--lang", "de", encoding="utf-8").stdout
    assert all(word in text for word in ("Wahlschlüssel", "Genève", name))


def test_json_survives_any_code_page(windows):
    words = windows.neighbour("reader", 65001, "allocate", windows.save("a.csv", samples.FOREIGN), "--json")
    text = windows.run(*words, encoding="utf-8").stdout
    printed = text[text.index("{") :]
    assert printed.isascii() and json.loads(printed)["parties"] == ["Grüne", "Čović", "Łódź Ω"]


def test_a_closed_pipe_is_called_so(windows):
    words = windows.neighbour("closed_pipe", "allocate", windows.save("a.csv", samples.PLAIN))
    assert "closed it before the end" in windows.run(*words, status=5).stderr
