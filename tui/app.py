"""The frame around the pages: their tabs, the keys that all share, and the status line."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from textual import events, on
from textual.app import App, ComposeResult, SystemCommand
from textual.binding import Binding
from textual.containers import Horizontal
from textual.screen import Screen
from textual.theme import Theme
from textual.widgets import ContentSwitcher, Footer

from paintmix.errors import PaintmixWarning

from .boxes import choose_box
from .correcting import CorrectScreen
from .help import Help, commands_of
from .pages.base import Goto, Page, Said
from .pages.calibrate import CalibratePage
from .pages.chart import ChartPage
from .pages.gamut import GamutPage
from .pages.glaze import GlazePage
from .pages.match import MatchPage
from .pages.mix import MixPage
from .pages.plan import PlanPage
from .pages.saved import SavedPage
from .profiles import choose_profile
from .studio import Studio
from .terminal import color_advice, without_empty_no_color
from .tubes import TubesDialog
from .widgets.text import Note

#: In the order of a painter's work. A tab with two pages shows them in turn.
_TABS: dict[str, tuple[type[Page], ...]] = {
    "Paints": (GamutPage, ChartPage),
    "Plan": (PlanPage,),
    "Match": (MatchPage,),
    "Mix": (MixPage,),
    "Glaze": (GlazePage,),
    "Calibrate": (CalibratePage,),
    "Saved": (SavedPage,),
}
_TAB_OF = {page.ID: tab for tab, pages in _TABS.items() for page in pages}
_KEEP_EVERY = 2.0  # seconds
# All greys, so that nothing on the screen shifts how a paint looks.
_THEME = Theme(
    "studio",
    primary="#d0d0d0",
    accent="#ffffff",
    foreground="#e0e0e0",
    background="#262626",
    surface="#3a3a3a",
    panel="#303030",
    variables={"footer-key-foreground": "#ffffff", "footer-description-foreground": "#a8a8a8"},
)


class PaintmixApp(App[None]):
    """The studio's app: the tabs, the page that is showing, and the status line."""

    TITLE = "paintmix"
    CSS_PATH = "studio.tcss"
    AUTO_FOCUS = None
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (120, "-wide")]
    VERTICAL_BREAKPOINTS = [(0, "-short"), (38, "-tall")]
    BINDINGS = [
        *(Binding(f"{i},f{i}", f"tab('{tab}')", f"Go to {tab}", show=False) for i, tab in enumerate(_TABS, 1)),
        Binding("question_mark", "help", "Help for this page", show=False, priority=True),
        Binding("b", "box", "Change your box of tubes", show=False),
        Binding("B", "boxes", "Switch, make, rename or remove a box", show=False),
        Binding("L", "labels", "Show full labels, or short names", show=False),
        Binding("p", "profile", "Switch profile", show=False),
        Binding("q,ctrl+c", "quit", "Quit", show=False),
    ]

    def __init__(self, studio: Studio) -> None:
        with without_empty_no_color():
            super().__init__()
        self.studio = studio
        pages = (page(studio) for tab in _TABS.values() for page in tab)
        self.pages = ContentSwitcher(*pages, initial=MixPage.ID, id="pages")
        self.status = Note(id="status")
        self.source = Note(id="source")
        self.box_name = PageTab("", "boxes", "box-name")
        self.left_out = Note(id="left-out")
        self.register_theme(_THEME)
        self.theme = _THEME.name

    @property
    def page(self) -> Page:
        """The page that is showing."""
        return self.pages.get_child_by_id(self.pages.current or "", Page)

    def compose(self) -> ComposeResult:
        with Horizontal(id="tabs"):
            for i, tab in enumerate(_TABS, 1):
                yield PageTab(f"{i} {tab}", f"tab('{tab}')", f"tab-{tab}")
            yield Note(id="gap")
            yield PageTab("^p All", "command_palette", "tab-commands")
            yield PageTab("? Help", "help", "tab-help")
        with Horizontal(classes="line"):
            yield PageTab("Reach", f"page('{GamutPage.ID}')", f"view-{GamutPage.ID}")
            yield PageTab("Pairs", f"page('{ChartPage.ID}')", f"view-{ChartPage.ID}")
            yield from (self.box_name, self.source)
        yield from (self.pages, self.left_out, self.status)
        if advice := color_advice(self.console.color_system):
            yield Note(advice, id="advice")
        yield Footer(compact=True, show_command_palette=False)

    def on_mount(self) -> None:
        self.watch(self.studio.paints, "profile", self._show_profile)
        self.watch(self.studio.memory, "state", self._show_box_name)
        self.studio.paints.subscribe(self, self._show_left_out)
        is_first_run = self.studio.is_first_run
        self.action_page(self.studio.place.page if self.studio.place.page in _TAB_OF else MixPage.ID)
        if is_first_run:
            self.action_box()
        self.set_interval(_KEEP_EVERY, self.studio.place.keep)

    def on_unmount(self) -> None:
        self.studio.place.keep()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "command_palette":
            return len(self.screen_stack) == 1 or isinstance(self.screen, CorrectScreen)
        return action not in ("help", "tab", "page", "profile", "box", "boxes") or len(self.screen_stack) == 1

    def get_system_commands(self, screen: Screen[object]) -> Iterator[SystemCommand]:
        if isinstance(screen, CorrectScreen):
            yield from commands_of([screen])
            return
        here = list(commands_of([*self.page.walk_children(with_self=True), self]))
        yield from here
        for page in self.pages.query_children(Page):
            for title, key, run, _ in commands_of([page]):
                if all(title != command.title for command in here):
                    yield SystemCommand(f"{_TAB_OF[page.ID]}: {title}", key, partial(self._run_on, page, run))

    async def _run_on(self, page: Page, run: Callable[[], object]) -> None:
        self.action_page(page.ID)
        self.call_after_refresh(run)

    async def action_quit(self) -> None:
        """Quit, but first let an open correction finish saving or ask about its batches."""
        correcting = next((screen for screen in self.screen_stack if isinstance(screen, CorrectScreen)), None)
        if correcting is None:
            self.exit()
        else:
            correcting.quit_when_safe()

    def action_tab(self, tab: str) -> None:
        first, *others = _TABS[tab]
        self.action_page(others[0].ID if others and self.pages.current == first.ID else first.ID)

    def action_page(self, name: str) -> None:
        self.pages.current = self.studio.place.page = name
        for tab in self.pages.screen.query(PageTab):
            tab.set_class(tab.id in (f"tab-{_TAB_OF[name]}", f"view-{name}"), "current")
            tab.display = not str(tab.id).startswith("view-") or len(_TABS[_TAB_OF[name]]) > 1
        self.on_said(Said(""))
        self._show_left_out()
        self.page.sync()
        self.page.enter()

    def action_help(self) -> None:
        self.push_screen(Help(_TAB_OF[self.page.ID], self.page.HELP))

    def action_box(self) -> None:
        self.page.ask(TubesDialog(self.studio))

    def action_boxes(self) -> None:
        self.page.ask(choose_box(self.studio))

    def action_labels(self) -> None:
        self.studio.paints.shows_labels = not self.studio.paints.shows_labels

    def action_profile(self) -> None:
        self.page.ask(choose_profile(self.studio))

    @on(events.Click, "#source")
    def _click_source(self) -> None:
        self.action_profile()

    def on_goto(self, event: Goto) -> None:
        self.action_page(event.page)

    def on_said(self, event: Said) -> None:
        """Show words on the status line, after any notices that are waiting."""
        notices = self.studio.notices[:]
        self.studio.notices[:] = []
        self.status.say(*notices, event.text)
        self.status.display = bool(notices or event.text)
        self.status.set_class(bool(notices) or event.is_problem, "problem")

    def _show_box_name(self) -> None:
        self.box_name.say(f"Box (B): {self.studio.boxes.name}")

    def _show_left_out(self) -> None:
        paints = self.studio.paints
        names = [paints.name_of(pot.label) for pot in paints.left_out]
        self.left_out.say(f"{len(names)} special pot{'s' * (len(names) != 1)} left out: {', '.join(names)}")
        self.left_out.display = bool(names) and self.pages.current in (PlanPage.ID, MatchPage.ID)

    def _show_profile(self) -> None:
        self.source.say(f"Profile (p): {self.studio.paints.title}")

    def show_warning(self, message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        """Keep a warning for the status line's next words. This stands in for `warnings.showwarning`.

        That an old file was set aside, which has a class of its own, is no cause for alarm and is passed over.
        """
        if category is PaintmixWarning:
            self.studio.notices.append(str(message))


class PageTab(Note):
    """A label that runs an action when clicked. Buttons are too wide for every page to have one in 80 columns."""

    ALLOW_SELECT = False

    def __init__(self, label: str, action: str, id: str) -> None:
        super().__init__(label, id=id)
        self._action = action

    async def on_click(self) -> None:
        await self.app.run_action(self._action)
