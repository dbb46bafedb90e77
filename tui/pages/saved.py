"""The saved recipes."""

from __future__ import annotations

from textual.app import ComposeResult
from textual.binding import Binding

from paintmix.color.notation import Color, rounded
from paintmix.io.recipe_text import format_recipe, needs_quotes
from paintmix.io.saving import write_atomic
from paintmix.io.table import to_csv
from paintmix.paints.mixture import Mixture

from ..dialogs import Dialog, TextDialog
from ..file_dialog import before_writing, typed_path
from ..recipe_words import describe_terms
from ..store import SavedRecipe
from ..studio import Studio
from ..widgets.swatch_list import ListRow, SwatchList
from ..widgets.swatches import Swatch, Swatches
from .base import Page


class SavedPage(Page):
    """The Saved page: each recipe with the colour that it had when it was saved."""

    ID = "saved"
    HELP = """\
The recipes that you saved with s, in the colours that they had then.
enter  load into the mixer    e  rename    d  remove    x  export as CSV"""
    BINDINGS = [
        Binding("enter", "load", "To mixer", priority=True, tooltip="Load the recipe into the mixer"),
        Binding("e", "rename", "Rename", tooltip="Rename the recipe"),
        Binding("d,delete", "remove", "Remove", tooltip="Remove the recipe"),
        Binding("x", "export", "Export", tooltip="Export the recipes as CSV"),
    ]

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.list = SwatchList("saved-list", lines=2, one_click=False, empty="  Nothing yet. Press s on Mix or Match.")
        self.swatches = Swatches()

    @property
    def recipe(self) -> SavedRecipe:
        """The recipe under the cursor."""
        return self.studio.saved.recipes[self.list.cursor]

    def compose(self) -> ComposeResult:
        yield from (self.list, self.swatches)

    def on_mount(self) -> None:
        self.follow(self.studio.saved, self.studio.paints)

    def enter(self) -> None:
        self.list.focus()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        needs_recipe = action in ("load", "rename", "remove", "export", "copy")
        return action not in ("save", "model") and (bool(self.list.rows) or not needs_recipe)

    def mixture(self) -> Mixture[int]:
        return self.recipe.mixture

    def color(self) -> Color:
        return rounded(self.recipe.color)

    def sync(self) -> None:
        shown = self.studio.paints.as_shown
        saved = [(recipe, rounded(recipe.color)) for recipe in self.studio.saved.recipes]
        self.list.show(
            [
                ListRow([color] * 2, recipe.name, color.hex, describe_terms(shown(recipe.mixture)))
                for recipe, color in saved
            ]
        )
        self.on_swatch_list_moved()
        self.refresh_bindings()

    def on_swatch_list_moved(self) -> None:
        if not self.list.rows:
            self.swatches.show([])
            return
        mixture = self.studio.paints.as_shown(self.recipe.mixture)
        paints = [Swatch(rounded(paint.known_rgb()), [f"{parts} {paint.label}"]) for paint, parts in mixture]
        self.swatches.show([Swatch(self.color(), [f"{self.color().hex} {self.recipe.model}"], 2, True), *paints])

    def on_swatch_list_chosen(self) -> None:
        self.load()

    def action_load(self) -> None:
        self.load()

    def action_rename(self) -> None:
        old = self.recipe
        self.ask(
            TextDialog(
                "Rename this recipe", "Rename", lambda name: self.studio.saved.save_recipe(name, old, old), old.name
            )
        )

    def action_remove(self) -> None:
        recipe = self.recipe
        self.ask(Dialog(f"Remove the recipe {recipe.name}?", "Remove", lambda: self.studio.saved.remove_recipe(recipe)))

    def action_export(self) -> None:
        def export(typed: str) -> object:
            path = typed_path(typed)
            rows = [("name", "recipe", "hex", "model")]
            for recipe in self.studio.saved.recipes:
                parts = [(paint.label, amount) for paint, amount in recipe.mixture]
                text = format_recipe(parts, quote=needs_quotes(name for name, _ in parts))
                rows.append((recipe.name, text, rounded(recipe.color).hex, recipe.model))
            inputs = [str(self.studio.store.file), self.studio.paints.profile_path]
            return before_writing([path], inputs, lambda: write_atomic(path, to_csv(rows)), f"Exported to {path}")

        self.ask(TextDialog("Export every recipe to this CSV file", "Export", export, "recipes.csv"))
