"""Self-contained HTML reports. Whatever is put into a template is escaped."""

from pathlib import Path

from maritime._support.files import replacing


def save(template: Path, out: Path, **values: object) -> None:
    """The template may extend page.html."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    loader = FileSystemLoader([template.parent, Path(__file__).parent])
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    with replacing(out) as draft:
        draft.write_text(environment.get_template(template.name).render(values), encoding="utf-8", errors="replace")
