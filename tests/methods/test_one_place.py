"""No code outside a method's own files asks whether it has that method.

Choosing a method, as in `solve(problem, "classical")`, is no such question, and nor is a table of
colours or labels by name.
"""

import ast
import re

import pytest

from coneviz.methods import RECORDED

OWN_EVENTS = {kind.__name__: name for name, each in RECORDED.items() for kind in each.record.EVENTS}
OWN_NAMES = (
    OWN_EVENTS
    | {type(each).__name__: name for name, each in RECORDED.items()}
    | {"HULL": "multirank", "ELLIPSOID": "ellipsoid", "FUNCTION": "function"}
    | {"hulls": "multirank", "ellipsoids": "ellipsoid"}
)
OWN_KINDS = {"hull": "multirank", "enclosure": "multirank", "carry": "multirank"}
OWN_KINDS |= {"ellipsoid": "ellipsoid", "function": "function"}


def questions(tree):
    """The parts of the code whose value is a decision, and the collections that they consult."""
    constants = {
        target.id: node.value
        for node in tree.body
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Tuple | ast.List | ast.Set)
        for target in node.targets
        if isinstance(target, ast.Name)
    }
    for node in ast.walk(tree):
        if isinstance(node, ast.Compare):
            yield (
                node,
                [node, *(constants.get(ast.unparse(each), each) for each in node.comparators)],
            )
        elif isinstance(node, ast.Match):
            yield node.subject, [case.pattern for case in node.cases]
        elif isinstance(node, ast.Call) and ast.unparse(node.func) in ("isinstance", "is_kind"):
            yield node, node.args[1:]
        elif isinstance(node, ast.If | ast.IfExp) and isinstance(node.test, ast.Attribute):
            yield node.test, [node.test]


def asked_in_python(text):
    for question, parts in questions(ast.parse(text)):
        is_of_method = "method" in ast.unparse(question).lower()
        for node in (node for part in parts for node in ast.walk(part)):
            if isinstance(node, ast.Constant) and is_of_method and node.value in RECORDED:
                yield node.value
            elif method := OWN_NAMES.get(getattr(node, "id", None) or getattr(node, "attr", None)):
                yield method


def asked_in_typescript(text):
    code = re.sub(r"/\*.*?\*/|//[^\n]*", "", text, flags=re.DOTALL)
    if re.search(r"scene\.method\b|\.method_data\b|(?<!data)(?<!request)\.method [!=]==", code):
        yield "any"
    yield from re.findall(rf'from "[./]*(?:methods/)?({"|".join(RECORDED)})\b', code)
    compared = re.findall(r'(?:kind|phase)\([^)]*\) [!=]== "(\w+)"', code)
    for cases in re.findall(r"switch \(run\.(?:kind|phase)\(.*?\n}", code, flags=re.DOTALL):
        compared += re.findall(r'case "(\w+)"', cases)
    yield from (OWN_KINDS[kind] for kind in compared if kind in OWN_KINDS)


@pytest.mark.parametrize(
    "code",
    [
        'if settings.method == "multirank": pass',
        'x = 1 if method != "multirank" else 2',
        'SOME = ("multirank",)\nok = order.method in SOME',
        'match trace.settings.method:\n    case "multirank": pass',
        "isinstance(event, events.HullStep | Start)",
        "type(event) is Carry",
        "is_kind(trace, Enclosure)",
        "isinstance(trace.method, Multirank)",
        "if scene.hulls: pass",
        "phase is Phase.HULL",
    ],
)
def test_a_question_in_python_is_seen(code):
    assert set(asked_in_python(code)) == {"multirank"}


@pytest.mark.parametrize(
    "code",
    [
        'if (run.scene.method === "multirank") {}',
        "const { hulls } = run.scene.method_data;",
        'import { hullLine } from "../methods/multirank/sentences";',
        'run.kind(step) === "carry"',
        'switch (run.kind(step)) {\n  case "hull":\n}',
    ],
)
def test_a_question_in_typescript_is_seen(code):
    assert list(asked_in_typescript(code))


def test_only_its_own_python_files_ask_for_a_method(project_root):
    package, found = project_root / "coneviz", []
    for path in package.rglob("*.py"):
        file = path.relative_to(package)
        owner = (
            file.parts[1].removesuffix(".py") if file.parts[0] in ("methods", "solvers") else None
        )
        asked = set(asked_in_python(path.read_text(encoding="utf-8")))
        found += [(file.as_posix(), method) for method in asked if method != owner]
    assert found == []


def test_only_its_own_typescript_files_ask_for_a_method(project_root):
    folder, found = project_root / "coneviz" / "frontend", []
    for path in set(folder.rglob("*.ts")) - {folder / "methods" / "index.ts"}:
        file = path.relative_to(folder)
        owner = file.parts[1] if file.parts[0] == "methods" else None
        # Table 1's search is the classical perceptron, and is told in its words.
        allowed = {owner, "any", "classical"} if owner in RECORDED else set()
        asked = set(asked_in_typescript(path.read_text(encoding="utf-8")))
        found += [(file.as_posix(), method) for method in asked - allowed]
    assert found == []
