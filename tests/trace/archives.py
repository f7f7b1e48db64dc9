"""Editing a saved trace with nothing but NumPy and zipfile."""

import io
import json
import zipfile

import numpy as np


def edited(data, member, change):
    """The archive with `change` applied, in place, to one array or header."""
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name == f"{member}.npy":
                array, file = np.load(io.BytesIO(content)), io.BytesIO()
                change(array)
                np.save(file, array)
                content = file.getvalue()
            elif name == f"{member}.json":
                header = json.loads(content)
                change(header)
                content = json.dumps(header)
            new.writestr(name, content)
    return output.getvalue()


def nudge(index, by=1e-5):
    """Changes one entry by a small share of the largest in its row."""

    def change(array):
        row = array[index[:-1]]
        array[index] += by * (np.abs(row).max() or 1)

    return change
