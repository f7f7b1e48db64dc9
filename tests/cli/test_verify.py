import io
import zipfile

import numpy as np


def test_exit_status_of_a_right_a_wrong_and_an_unreadable_trace(command, tmp_path):
    right, wrong = tmp_path / "right.trace", tmp_path / "wrong.trace"
    command("solve", "needle", "--trace", right)
    status, output, _ = command("verify", right)
    assert status == 0
    assert "steps are right" in output

    with zipfile.ZipFile(right) as source, zipfile.ZipFile(wrong, "w") as target:
        iterates, changed = np.load(io.BytesIO(source.read("x.npy"))), io.BytesIO()
        iterates[7, 0] += 0.01
        np.save(changed, iterates)
        for name in source.namelist():
            target.writestr(name, changed.getvalue() if name == "x.npy" else source.read(name))
    status, output, _ = command("verify", wrong)
    assert status == 1
    assert output.startswith("Step 7 is wrong")

    wrong.write_bytes(right.read_bytes()[:500])
    status, _, errors = command("verify", wrong)
    assert status == 2
    assert "damaged" in errors
