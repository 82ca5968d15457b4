"""The workflow's sample sheet, as people and their programs save it."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

WORKFLOW = Path(__file__).resolve().parents[2] / "examples/workflow"
sys.path.insert(0, str(WORKFLOW))
from sample_sheet import SheetError, read_sheet

FILES = "1.fq", "2.fq", "3.fq", "a,b", "bare", "run/4.fq", "bc01/5.fq", "\xe9 6.fq", "o\u0308.fq"
CLEAN = "sample,R1,R2\nx y,1.fq,2.fq\nz,3.fq,\n"
SAMPLES = ["x y=1.fq,2.fq", "z=3.fq"]


class SampleSheet(unittest.TestCase):
    def setUp(self):
        self.here = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.sheet = self.here / "sheet.csv"
        for name in FILES:
            (self.here / name).parent.mkdir(exist_ok=True)
            (self.here / name).touch()

    def read(self, text, named=None):
        self.sheet.write_bytes(text if isinstance(text, bytes) else text.encode())
        self.warnings = []
        samples = read_sheet(self.sheet, named, self.warnings.append)
        return [sample.argument.replace(f"{self.here}/", "") for sample in samples]

    def assert_all_clean(self, sheets):
        for kind, text in sheets.items():
            for mark in ",;\t":
                with self.subTest(kind, mark=mark):
                    self.assertEqual(self.read(text.replace(",", mark)), SAMPLES)

    def assert_refused(self, messages):
        for text, message in messages.items():
            with self.subTest(text[:80]), self.assertRaisesRegex(SheetError, message):
                self.read(text)

    def assert_warned(self, message):
        (warning,) = self.warnings
        self.assertRegex(warning, message)

    def test_clean_sheet_has_no_warning(self):
        self.assertEqual(self.read(CLEAN), SAMPLES)
        self.assertEqual(self.warnings, [])

    def test_layout_makes_no_difference(self):
        self.assert_all_clean({
            "CRLF": CLEAN.replace("\n", "\r\n"),
            "CR": CLEAN.replace("\n", "\r"),
            "no last line end": CLEAN.rstrip(),
            "empty rows": "\n" + CLEAN.replace("\n", "\n,,\n  \n"),
            "empty columns": ",sample,R1,R2,\n,x y,1.fq,2.fq,\n,z,3.fq,,\n",
            "spaces and quotes": 'SAMPLE , "R1", R2\n"x y", "1.fq", 2.fq \n z\xa0,3.fq\n',
            "a row for each file": "sample,file\nx y,1.fq\nz,3.fq\nx y,2.fq\n",
            "short heading": CLEAN.replace(",R2", ""),
            "sep": "sep=,\n" + CLEAN,
            "sep, saved again": '\ufeff"sep=,",,\n' + CLEAN,
            "titles": 'Sample sheet of "May,,\n,,\nValues,,\n' + CLEAN,
            "comments": "#reference,bare\n" + CLEAN.replace("z,", "# the control\nz,"),
            "code fence": f"```csv\n{CLEAN}```\n",
            "two sheets joined": CLEAN.replace("z,", "\ufeffsample,R1,R2\nz,"),
            "name between": "R1,sample,R2\n1.fq,x y,2.fq\n3.fq,z,\n",
            "name last": "R1,R2,sample\n1.fq,2.fq,x y\n3.fq,,z\n",
            **{name: CLEAN.replace("sample", name) for name in ("Sample_ID", "sample name", "#sample")},
            **{none: CLEAN.replace("3.fq,", f"3.fq,{none}") for none in ("NA", "n/a", "-", ".", "None")},
        })
        self.assertEqual(self.read("sep=|\n" + CLEAN.replace(",", "|")), SAMPLES)

    def test_notes_are_passed_over(self):
        self.assert_all_clean({
            "last": "sample,R1,R2,notes\nx y,1.fq,2.fq,checked\nz,3.fq,,\n",
            "first": "date,sample,R1,R2\n01/02/2024,x y,1.fq,2.fq\n2024-02-01,z,3.fq\n",
            "counts": "sample,reads,R1,R2\nx y,1200,1.fq,2.fq\nz,3.5,3.fq\n",
            "accessions": "sample,assembly,R1,R2\nx y,GCF_000005845.2,1.fq,2.fq\nz,,3.fq\n",
            "row numbers": ",sample,R1,R2\n0,x y,1.fq,2.fq\n1,z,3.fq\n",
            "a second id": "sample_id,sample,R1,R2\n7,x y,1.fq,2.fq\n8,z,3.fq\n",
            "about a file": "sample,R1,R2,Comments\nx y,1.fq,2.fq,replaces old.fq\nz,3.fq\n",
            "several lines": 'sample,notes,R1,R2\nx y,"one, ""two""\n\nthree",1.fq,2.fq\nz,,3.fq\n',
            "separator unquoted": "sample,R1,R2,notes\nx y,1.fq,2.fq,thin, redo\nz,3.fq\n",
            "inches": 'sample,R1,R2,plate\nx y,1.fq,2.fq,5" dish\nz,3.fq\n',
            "longer than a path": f"sample,R1,R2,story\nx y,1.fq,2.fq,{'a' * 5000}\nz,3.fq\n",
        })
        self.assertEqual(self.read("sample,batch; lot,seq\nx,run,run/4.fq\n"), ["x=run/4.fq"])
        self.assert_warned('read from column "seq". Passed over as notes: column "batch; lot"')

    def test_encodings(self):
        text = CLEAN.replace("z", "Z\xfcrich")
        expected = [SAMPLES[0], "Z\xfcrich=3.fq"]
        for encoding in "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32":
            with self.subTest(encoding):
                self.assertEqual(self.read(text.encode(encoding)), expected)
                self.assertEqual(self.warnings, [])
        self.assertEqual(self.read(text.encode("cp1252")), expected)
        self.assert_warned("line 3: .* Windows-1252")
        self.assertEqual(self.read(text.encode() + b"\xe9,bare\n"), [*expected, "\xe9=bare"])

    def test_paths_are_found_as_other_systems_spell_them(self):
        text = "sample\nx,run\\4.fq,e\u0301\xa06.fq,\xf6.fq\n"
        self.assertEqual(self.read(text), ["x=run/4.fq,\xe9 6.fq,o\u0308.fq"])

    def test_names_are_kept_as_typed(self):
        text = "sample\n007,1.fq\nNA,2.fq\n# 3,3.fq\nsample,bare\n"
        self.assertEqual(self.read(text), ["007=1.fq", "NA=2.fq", "# 3=3.fq", "sample=bare"])
        for one, other in ("x y", "x\xa0y"), ("\xe9", "e\u0301"):
            self.assertEqual(self.read(f"sample\n{one},1.fq\n{other},2.fq"), [f"{one}=1.fq", f"{other}=2.fq"])
            self.assert_warned("line 3: .* look alike")
        self.assertEqual(self.read('sample\n"x\ny",1.fq'), ["xy=1.fq"])
        self.assert_warned('line 2: .* line break, and is read as "xy"')

    def test_name_and_then_only_files_needs_no_particular_heading(self):
        self.assertEqual(self.read("sample,sample,\nx,bare,1.fq,2.fq\n"), ["x=bare,1.fq,2.fq"])
        self.assertEqual(self.read("sample,file,notes\nx,1.fq,2.fq\n"), ["x=1.fq,2.fq"])
        self.assert_warned('line 2: "2.fq" is read as a file, though it is in column "notes"')

    def test_file_columns_settles_a_doubt(self):
        text = "notes,sample,R1,R2,reference\nbare,x y,1.fq,2.fq,k12.fa\n,z,3.fq,,k12.fa\n"
        self.assertEqual(self.read(text, ["r2", "R1"]), SAMPLES)
        with self.assertRaisesRegex(SheetError, 'line 1: .*"R3", which is no heading.* R1, R2'):
            self.read(text, ["R1", "R3"])
        with self.assertRaisesRegex(SheetError, 'line 2: "2.fq" is past the last heading'):
            self.read("sample,R1\nx,1.fq,2.fq\n", ["R1"])

    def test_files_are_never_taken_for_notes(self):
        self.assert_refused({
            "sample,a,b\nx,1.fq,gone.FASTQ.gz\n": 'line 2: there is no file .*gone.* column "b" holds notes',
            "sample,a,fastq_2\nx,1.fq,gone\n": "line 2: there is no file .*gone",
            "sample,a,Read 2\nx,1.fq,gone\n": "line 2: there is no file .*gone",
            "sample,a,b\nx,1.fq,/unmounted/x\n": "line 2: there is no file .*unmounted",
            "sample,a,b\nx,1.fq,C:\\runs\\x\n": "line 2: there is no file .*runs",
            "sample,a,b\nx,1.fq,gone\ny,2.fq,bare\n": "line 2: there is no file .*gone",
            "sample,a\nx,1.fq,gone\n": "line 2: there is no file .*gone",
            "sample,a,b\nx,1.fq,2.fq\ny,3.fq,#N/A\n": "line 3: there is no file .*#N/A",
            "sample,a,b\nx,1.fq,bc01\n": 'line 2: .*bc01" is a folder',
            "sample,a,notes\nx,1.fq,good\ny,2.fq,3.fq\n": 'line 3: "3.fq" is a file, but .* holds notes',
            "sample,a,notes\nx,1.fq,good,2.fq\n": 'line 2: "2.fq" is past the last heading',
        })

    def test_notes_are_never_taken_for_files(self):
        self.assert_refused({
            "notes,sample,a\n2.fq,x,1.fq\n": 'line 2: "2.fq" is a file, but .* file_columns=',
            "sample,a,depth,notes\nx,1.fq,30,2.fq\n": 'line 2: "2.fq" is a file, but',
            "sample,a,why\nx,1.fq,not 2.fq\n": 'line 2: there is no file .*not 2.fq.* head it "notes"',
            "sample,a,parent\nx,1.fq,3.fq\ny,2.fq,3.fq\n": 'line 3: .* on line 2 too.* column "parent"',
        })

    def test_rows_are_never_lost_or_misnamed(self):
        self.assert_refused({
            'sample,a,notes\nx,1.fq,"thin\ny,2.fq,good\n': 'line 2: a quote .* hides "y,2.fq,good"',
            'sample,a,notes\nx,1.fq,"\ny,2.fq,"\nz,3.fq,\n': "line 2: a quote runs on to line 3",
            'sample,a,notes\nx,1.fq,"' + "y,2.fq\n" * 20000: "line 2: .* quote left open",
            "a,1.fq\nsample,file\nz,2.fq\n": 'line 1: "1.fq" is a file, but is not below the heading',
            "x,1.fq,sample\ny,2.fq,control\n": 'line 1: "1.fq" is a file, but is not below the heading',
            "sample,a,b\n1,x,1.fq,2.fq\n": 'line 2: "2.fq" is past the last heading',
            "Sample_ID,Sample_Name,a\n1,x,1.fq\n": 'line 1: both "Sample_ID" and "Sample_Name"',
            "sample,a\nx,1.fq\n#12,\n": 'line 3: "#12" has no file',
            "sample,a\nx,1.fq\n,2.fq\n": 'line 3: "2.fq" has no name',
            "note,sample,a\n,x,1.fq\nTotal,,\n": 'line 3: "Total" has no name.* remove the row',
        })

    def test_names_the_line_and_the_fault(self):
        self.assert_refused({
            "": "this is empty",
            "\nx\t1.fq\n": 'line 2: neither "x\t1.fq" nor a later line has the heading "sample"',
            "sample\tfile\n": "no sample",
            "sample\tfile\nx\n": 'line 2: "x" has no file',
            "sample\tfile\nx=y\t1.fq\n": "line 2: the name 'x=y'",
            "sample\tfile\nx\0\t1.fq\n": "line 2: the name .* NUL",
            "sample\tfile\nx\ta,b\n": "line 2: .* no comma",
            "sample\tfile\nx\t{a}\n": "line 2: .* no brace",
            'sep=,\nsample,file,notes\nx,1.fq,"a\nb"\ny,4.fq\n': "line 5: there is no file .*4.fq",
            "sample\tfile\nx\t1.fq\ny\t1.fq\n": "line 3: .* is on line 2 too",
            b"PK\x03\x04\x14\x00": "workbook. Save it as CSV",
            CLEAN.encode("utf-16")[:-1]: "not text",
        })

    def test_name_that_the_locale_cannot_spell(self):
        self.sheet.write_bytes("sample\n\xe9,1.fq\n".encode())
        code = "import pathlib, sample_sheet, sys; sample_sheet.read_sheet(pathlib.Path(sys.argv[1]))"
        ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
        run = subprocess.run([sys.executable, "-B", "-c", code, self.sheet],
                             cwd=WORKFLOW, env=ascii_only, capture_output=True, text=True)
        self.assertRegex(run.stderr, "SheetError: .* line 2: .* LC_ALL=C.UTF-8")


if __name__ == "__main__":
    unittest.main()
