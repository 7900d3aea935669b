"""The comparison from end to end, on small graphs and made-up peers: test_compare.py BUILD."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

BUILD = Path(sys.argv.pop(1)).resolve()
AK_VALUE = 203
QUICK = "--packaged none --kinds solve --warmups 0 --repeats 2"


def peer(name: str, seconds: float, value: int = AK_VALUE, flag: str = "--peer") -> str:
    return f"{flag} '{name}=printf \"value {value}\\nbuild 0\\ncut {seconds}\\n%s\"'"


class Comparison(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.directory = Path(scratch.name)
        self.shell(f"'{BUILD}/pflow' generate ak 400 -o ak.max")

    def shell(self, command: str, status: int = 0) -> str:
        ended = subprocess.run(
            command, shell=True, cwd=self.directory, capture_output=True, text=True
        )
        self.assertEqual(ended.returncode, status, ended.stderr)
        return ended.stdout

    def compare(self, arguments: str, status: int = 0) -> str:
        script = Path(__file__).resolve().parent / "compare"
        start = f"'{sys.executable}' -B '{script}' --build '{BUILD}' --out out"
        return self.shell(f"{start} {arguments}", status)

    def raw(self) -> list[dict[str, Any]]:
        lines = (self.directory / "out/raw.jsonl").read_text().splitlines()
        return [json.loads(line) for line in lines]

    def outcomes(self, side: str) -> list[str]:
        return [record["outcome"] for record in self.raw() if record["side"] == side]

    def test_every_kind_and_variant_is_measured_and_agrees(self) -> None:
        self.shell(f"'{BUILD}/pflow' generate grid-2d 900 -o 'a<b.max'")
        outside = f"--process-peer 'other=\"{BUILD}/pflow\" --algorithm reference'"
        once = "--warmups 0 --repeats 1 --drop-factor inf --crowd 4"
        report = self.compare(f"{once} --variants all {outside} ak.max 'a<b.max'")
        self.assertEqual({record["outcome"] for record in self.raw()}, {"ok"})
        for title in ("Build and cut, shuffled", "Whole process", "Reading", "Modelled speed-up"):
            self.assertIn(f"## {title}", report)
        cuts = {(r["variant"], r["cut"]) for r in self.raw() if r["cut"] and r["workload"] == "a<b"}
        self.assertEqual((len(cuts), len({cut for _, cut in cuts})), (3, 3))
        plot = ElementTree.parse(self.directory / "out/results.svg").getroot()
        self.assertIn("a<b", plot.itertext())
        self.assertEqual(self.compare(""), report)

    def test_the_best_peers_are_found_and_the_rest_dropped(self) -> None:
        team = peer("team", 1, flag="--parallel-peer")
        report = self.compare(f"{QUICK} {peer('fast', 5)} {peer('slow', 20)} {team} ak.max")
        self.assertRegex(report, r"\| 5.000 \| fast \| \S+ \| 1.000 \| team \|")
        self.assertEqual([len(self.outcomes(name)) for name in ("fast", "slow", "team")], [2, 1, 2])

    def test_earlier_results_spare_hopeless_peers(self) -> None:
        (self.directory / "old.tsv").write_text("workload\ta\tb_2t\tc\nak\t1\t-\t2.9\n")
        peers = " ".join(peer(name, 1) for name in ("a", "b", "c_port"))
        self.compare(f"{QUICK} --earlier old.tsv {peers} ak.max")
        self.assertEqual(self.outcomes("b"), ["skipped"])
        self.assertEqual(self.outcomes("c_port"), ["ok", "ok"])

    def test_bad_peers_never_count(self) -> None:
        broken = "--peer mute=true --peer 'stuck=tail -f' --peer absent=./absent --limit 2"
        report = self.compare(f"{QUICK} {peer('liar', 1, value=7)} {broken} ak.max", status=1)
        self.assertIn("| ak | failed | wrong | failed | over |", report)
        self.assertNotIn("best serial", report)

    def test_the_harness_rejects_a_wrong_value(self) -> None:
        harness = f"'{BUILD}/bench/pflow-bench' --benchmark_min_time=0 ak.max"
        self.assertIn(f"value={AK_VALUE}", self.shell(harness))
        self.assertIn(f"is {AK_VALUE}, not 7", self.shell(f"{harness} --value=7", status=1))


if __name__ == "__main__":
    unittest.main()
