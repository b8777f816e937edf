"""Help for a command that was misspelt, or an argument that was left out."""

import click

MOST_LISTED = 6


class Group(click.Group):
    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        names = self.list_commands(ctx)
        if args[0] in names or args[0].startswith("-") or ctx.resilient_parsing:
            return super().resolve_command(ctx, args)
        from difflib import get_close_matches

        advice = ""
        if close := get_close_matches(args[0].lower(), names, n=1, cutoff=0.7):
            advice = f" Did you mean {close[0]!r}?"
        elif len(names) <= MOST_LISTED:
            advice = f" Begin with one of: {', '.join(names)}."
        raise click.UsageError(f"No such command {args[0]!r}.{advice}", ctx)


class Explained(click.Argument):
    """One that, when it is missing, is explained by the note at the foot of its command's help."""

    def process_value(self, ctx: click.Context, value: object) -> object:
        try:
            return super().process_value(ctx, value)
        except click.MissingParameter as missing:
            raise click.MissingParameter(ctx.command.epilog, ctx, self) from missing
