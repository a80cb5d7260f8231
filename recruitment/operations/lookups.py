"""Case-insensitive lookups for every alphabet, whatever the database's locale.

SQLite, and PostgreSQL in the C locale, ignore the case of A to Z only, so a search for "élodie"
would miss Élodie. In a Turkish locale, PostgreSQL would miss Ivan for "ivan".
"""

from typing import Any

from django.db.models import CharField, TextField, lookups

from recruitment.operations.connections import SQLITE_FOLD_CASE, fold_case


def _letters_to_fold(sought: str) -> dict[str, str]:
    """Map the other forms of the text's letters beyond ASCII to their small form."""
    forms = {*sought, *sought.upper(), *("ς" if "Σ" in sought.upper() else "")}
    folded = {form: fold_case(form) or "" for form in sorted(forms) if not form.isascii()}
    return {form: small for form, small in folded.items() if small != form and len(small) == 1}


def _on_sqlite(lookup: Any, compiler: Any, connection: Any) -> Any:
    """Fold both sides in Python, if a letter beyond ASCII needs it."""
    if not any(not sign.isascii() and sign.lower() != sign.upper() for sign in str(lookup.rhs)):
        return lookup.as_sql(compiler, connection)  # which spares a call into Python for each row
    column, column_values = lookup.process_lhs(compiler, connection)
    pattern, pattern_values = lookup.process_rhs(compiler, connection)
    condition = f"{SQLITE_FOLD_CASE}({column}) LIKE {SQLITE_FOLD_CASE}({pattern}) ESCAPE '\\'"
    return condition, [*column_values, *pattern_values]


def _on_postgresql(lookup: Any, compiler: Any, connection: Any) -> Any:
    """Fold A to Z on both sides, and whichever other letters are sought."""
    if not lookup.rhs_is_direct_value():
        return lookup.as_sql(compiler, connection)
    column, column_values = compiler.compile(lookup.lhs)
    pattern, pattern_values = lookup.process_rhs(compiler, connection)
    folded, tables = 'lower(({})::text COLLATE "C")', []
    if letters := _letters_to_fold(str(lookup.rhs)):
        folded = f"translate({folded}, %s, %s)"
        tables = ["".join(letters), "".join(letters.values())]
    operator = "=" if lookup.lookup_name == "iexact" else "LIKE"
    condition = f"{folded.format(column)} {operator} {folded.format(pattern)}"
    return condition, [*column_values, *tables, *pattern_values, *tables]


@CharField.register_lookup
@TextField.register_lookup
class IContains(lookups.IContains):
    as_sqlite = _on_sqlite
    as_postgresql = _on_postgresql


@CharField.register_lookup
@TextField.register_lookup
class IExact(lookups.IExact):  # type: ignore[type-arg]
    as_sqlite = _on_sqlite
    as_postgresql = _on_postgresql
