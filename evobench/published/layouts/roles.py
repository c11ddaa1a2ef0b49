"""What each column of labels holds. Its contents count for more than its heading."""

from evobench.published.layouts.frame import Frame, filled, label_text
from evobench.published.layouts.headings import CHIEF, tags_of, without_dimension
from evobench.published.layouts.names import is_numbered, is_problem, is_total, problem_share
from evobench.tabular.spelling import is_whole, looks_numeric

SPANNING = ("table", "dimension", "objectives", "name", "second", "metric")  # they span rows


def labels_in(frame: Frame, column: int) -> list[str]:
    """Beside each row of numbers."""
    lines = [line for line in frame.body if any(looks_numeric(line.cell(k)) for k in frame.values)]
    return [label_text(line.cell(column)) for line in lines]


def roles_of(frame: Frame) -> dict[int, str]:
    """One column is the `name`, most often of the problem. A `second` names the algorithm."""
    labels = {column: labels_in(frame, column) for column in frame.labels}
    roles: dict[int, str] = {}
    are_headed = all(_is_statistic(frame.heading(column)) for column in frame.values)
    for column, headed in frame.labels.items():
        if are_headed and headed in ("problem", "algorithm"):
            continue  # beside a column Mean, 'best' is a name
        if role := _plain_role(headed, list(filter(None, labels[column]))):
            roles[column] = "extra" if role in roles.values() else role
    free = [column for column in frame.labels if column not in roles]
    if free:
        roles[max(free, key=lambda k: _merit(frame.labels[k], labels[k]))] = "name"
    for column in free:
        if column not in roles:
            is_second = frame.labels[column] == "algorithm" and "second" not in roles.values()
            roles[column] = "second" if is_second else "extra"
    _promote_extras(roles, labels)
    return dict(sorted(roles.items()))


def _is_statistic(heading: str) -> bool:
    tags = tags_of(heading)
    return bool(tags.statistics) and not tags.name


def _plain_role(headed: str, texts: list[str]) -> str:
    """Any but the names of problems and algorithms."""
    if headed == "note":
        return headed
    is_metric = any(
        tags.metric and not (tags.name or tags.statistics) for tags in map(tags_of, texts)
    )
    if is_metric and headed != "problem":
        return "metric"
    tags = [own for own in map(tags_of, texts) if own.statistics]
    if headed in ("problem", "algorithm"):  # 'F1 mean' names a statistic, and 'mean field' none
        tags = [own for own in tags if not own.name or is_problem(own.name)]
    is_chief = any(set(own.statistics) & set(CHIEF) for own in tags)
    share = 1 / 3 if len(set(tags)) > 1 and not problem_share(texts) else 1 / 2
    if len(tags) > share * len(texts) and (is_chief or headed == "statistic"):
        return "statistic"
    if headed in ("dimension", "objectives", "runs", "table", "at") and problem_share(texts) < 0.5:
        return headed
    sizes = [without_dimension(text) for text in texts]
    return "dimension" if sizes and all(size and not rest for rest, size in sizes) else ""


def _merit(headed: str, labels: list[str]) -> tuple[bool | int, ...]:
    """As the column of problems."""
    texts = [text for text in labels if text and not is_total(text)]
    are_words = not all(map(is_whole, texts))
    counts_rows = not are_words and len(set(texts)) == len(labels)
    return (
        2 * sum(map(is_numbered, texts)) > len(texts),
        headed == "problem" and bool(texts),
        headed == "problem" and not are_words,  # a suite's number is surer than a name
        problem_share(texts) > 0.5,
        headed != "algorithm" and bool(texts) and not counts_rows,
        are_words,
        len(set(texts)),
    )


def _promote_extras(roles: dict[int, str], labels: dict[int, list[str]]) -> None:
    """A column of other labels matters only if rows cannot be told apart without it."""

    def distinct(columns: list[int]) -> int:
        return len(set(zip(*(filled(labels[k]) for k in columns), strict=True)))

    keys = [column for column, role in roles.items() if role in (*SPANNING, "statistic", "at")]
    for column in [column for column, role in roles.items() if role == "extra"]:
        texts = list(filter(None, labels[column]))
        counts_rows = all(map(is_whole, texts)) and len(set(texts)) == len(labels[column])
        if not counts_rows and distinct([*keys, column]) >= 1.5 * distinct(keys):
            roles[column] = "variant" if "second" in roles.values() else "second"
            keys.append(column)
