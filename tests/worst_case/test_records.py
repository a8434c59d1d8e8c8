from tapcert import Instance
from tapcert.worst_case.records import RecordFiles, confirmed
from tests.cli.running import run
from tests.worst_case.subjects import STAR, TRIANGLE, meter_of

METER = meter_of("cut-gap")


def record_of(*costs):
    links = [(u, v, cost) for (u, v, _), cost in zip(TRIANGLE.links, costs, strict=True)]
    return confirmed(METER.measure(Instance(STAR, links, 0)), METER)


def test_a_higher_value_wins_and_then_a_smaller_instance():
    low, high, dear = record_of(2, 2, 3), record_of(3, 3, 3), record_of(4, 4, 4)
    assert all([dear.beats(low), high.beats(dear), low.beats(None)])
    assert not any([low.beats(dear), dear.beats(high)])


def test_a_search_replaces_only_its_own_files(tmp_path):
    low, middle, high = record_of(2, 2, 3), record_of(4, 4, 5), record_of(1, 1, 1)
    earlier = {
        path: path.read_bytes()
        for record in (low, high)
        for path in RecordFiles(tmp_path, METER.subject).save(record)
    }
    files = RecordFiles(tmp_path, METER.subject)
    files.save(low)
    files.save(record_of(3, 3, 4))
    files.save(middle)
    own = files.save(middle)
    assert set(tmp_path.iterdir()) == {*earlier, *own}
    assert {path: path.read_bytes() for path in earlier} == earlier


def test_a_search_leaves_the_result_of_one_that_runs_beside_it(tmp_path):
    low, high = record_of(2, 2, 3), record_of(1, 1, 1)
    one, other = (RecordFiles(tmp_path, METER.subject) for _ in range(2))
    one.save(low)
    finished = other.save(low)
    assert {*one.save(high), *finished} == set(tmp_path.iterdir())


def test_solving_the_instance_in_its_folder_keeps_the_proof(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    instance, proof = RecordFiles(tmp_path, METER.subject).save(record_of(1, 1, 1))
    before = proof.read_bytes()
    assert run("solve", instance.name, "--method", "two-approx").code == 0
    assert proof.read_bytes() == before
