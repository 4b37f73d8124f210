"""Making a .geo script safe: gmsh gets a text rebuilt from allowed words, never the file itself.

Comments go, tokens stand apart, and variables and strings get names of our own. So it does not matter
where gmsh's lexer would have split the original, nor which of its words gmsh takes for commands.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from analytic.errors import InputError

_WORDS = """
    SetFactory Point Line Curve Circle Ellipse Spline BSpline Bezier Loop Plane Surface Rectangle Disk
    BooleanUnion BooleanDifference BooleanIntersection BooleanFragments Delete Recursive Coherence
    Translate Rotate Symmetry Dilate Duplicata Extrude Boundary CombinedBoundary PointsOf Physical
    newp newl newc newll newcl news newreg newf If ElseIf Else EndIf
    Pi Sqrt Sin Cos Tan Asin Acos Atan Atan2 Sinh Cosh Tanh Exp Log Log10
    Abs Fabs Floor Ceil Round Fmod Modulo Hypot Min Max
"""
_MESHING_WORDS = """
    Transfinite Recombine MeshSize Characteristic Mesh
    Length Using Progression Bump Left Right Alternate AlternateLeft AlternateRight
"""
_GEOMETRY = frozenset(_WORDS.split())
_MESHING = frozenset(_MESHING_WORDS.split())
_HARMLESS_OPTION = re.compile(
    r"Mesh\.((MeshSize|CharacteristicLength|Minimum|Recombin|SecondOrder|HighOrder|Optimize)\w*"
    r"|Algorithm|SubdivisionAlgorithm|ElementOrder|Smoothing|MshFileVersion|Format|Binary|SaveAll"
    r"|SaveGroupsOf\w+)|Geometry\.(Point|Line|Curve|Surface)(Numbers|Labels)"
)
_FIELD = re.compile(r"Field \[|(Background|BoundaryLayer) Field =")
_BEFORE_A_STATEMENT = (";", "}", ")", "Else", "EndIf")
_FACTORIES = ('"OpenCASCADE"', '"Built-in"')
_TOKEN = re.compile(
    r"""(?P<blank>\s+|//[^\n]*|/\*.*?\*/)
    |(?P<string>"[^"\n]*"|'[^'\n]*')
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    |(?P<word>[A-Za-z_][A-Za-z0-9_]*(?:\.[A-Za-z][A-Za-z0-9_]*)*)
    |(?P<member>(?<=\])\.[A-Za-z][A-Za-z0-9_]*)
    |(?P<sign>[-+*/=!<>]=|\+\+|--|&&|\|\||(?!/\*)[-+*/%^=!<>?:;,(){}\[\]\#])
    |(?P<stray>/\*|.)""",
    re.VERBOSE | re.DOTALL,
)


class _Token(NamedTuple):
    kind: str
    text: str
    line: int


class SafeScript(NamedTuple):
    """The text for gmsh, line for line, and the file's own name for each variable in it."""

    text: str
    variables: dict[str, str]


def safe_script(source: str) -> SafeScript:
    """The geometry of a .geo file without its meshing statements, or an error that names what is refused."""
    tokens = list(_without_fields(list(_tokens(source))))
    lines: list[list[str]] = [[] for _ in range(source.count("\n") + 1)]
    aliases: dict[str, str] = {}
    strings: dict[str, str] = {}
    dropping, depth = False, 0
    for index, (kind, text, line) in enumerate(tokens):
        before = [token.text for token in tokens[max(index - 3, 0) : index]]
        after = "".join(token.text + " " for token in tokens[index + 1 : index + 4])
        safe = text
        if kind == "word" and text not in _GEOMETRY:
            if "." not in text and (text in aliases or re.match(r"(\[ \] |\( \) )?= ", after)):
                safe = aliases.setdefault(text, f"variable{len(aliases)}")
            elif text in _MESHING or _HARMLESS_OPTION.fullmatch(text):
                # Only a whole statement may go: half of one could leave another that means something else.
                if not dropping and before and before[-1] not in _BEFORE_A_STATEMENT:
                    raise _refusal(text, line)
                dropping = True
            else:
                raise _refusal(text, line)
        elif kind == "string":
            if before[:1] + before[2:] == ["Physical", "("]:
                safe = strings.setdefault(text, f'"group{len(strings)}"')
            elif before[-2:] != ["SetFactory", "("] or text not in _FACTORIES:
                raise InputError(f"line {line}: the text {text} is refused: it names no group or factory")
        elif kind in ("stray", "member"):
            raise InputError(f"line {line}: {text!r} is never closed, or has no place in a .geo file")
        depth += (text == "{") - (text == "}")
        if not dropping:
            lines[line - 1].append(safe)
        elif text == ";" and not depth:
            dropping = False
        elif not after or _ends_statement(tokens[index], tokens[index + 1]):
            raise InputError(f"line {line}: the statement lacks its semicolon")
    return SafeScript("".join(" ".join(words) + "\n" for words in lines), {v: k for k, v in aliases.items()})


def _tokens(source: str) -> Iterator[_Token]:
    line = 1
    for match in _TOKEN.finditer(source):
        if match.lastgroup != "blank":
            yield _Token(str(match.lastgroup), match[0], line)
        if match.lastgroup == "stray":  # it is refused, and each further open comment would cost a full scan
            return
        line += match[0].count("\n")


def _without_fields(tokens: list[_Token]) -> Iterator[_Token]:
    """The tokens without whole statements on a mesh-size `Field`, whose words and formulas gmsh then never sees."""
    dropping, depth, previous = False, 0, _Token("sign", ";", 1)
    for index, token in enumerate(tokens):
        if not dropping and token.kind == "word" and previous.text in _BEFORE_A_STATEMENT:
            dropping = bool(_FIELD.match(" ".join(each.text for each in tokens[index : index + 3])))
            depth = 0
        elif dropping and token.text == "ExternalProcess":
            raise InputError(f"line {token.line}: a Field that runs a program is refused")
        elif dropping and token.kind == "word" and token.text != "Field" and _is_value(previous) and not depth:
            raise InputError(f"line {previous.line}: the statement lacks its semicolon")
        if not dropping:
            yield token
        depth += (token.text == "{") - (token.text == "}")
        dropping = dropping and (token.text != ";" or depth > 0)
        previous = token
    if dropping:
        raise InputError(f"line {previous.line}: the statement lacks its semicolon")


def _is_value(token: _Token) -> bool:
    return token.kind != "sign" or token.text in ")]}"


def _ends_statement(token: _Token, following: _Token) -> bool:
    """Whether a value is followed by a word that cannot continue a meshing statement."""
    is_keyword = token.text in _MESHING or token.text in _GEOMETRY
    return _is_value(token) and not is_keyword and following.kind == "word" and following.text not in _MESHING


def _refusal(word: str, line: int) -> InputError:
    return InputError(
        f"line {line}: '{word}' is refused: it is neither a geometry statement, "
        "a maths function nor a variable that was set before"
    )
