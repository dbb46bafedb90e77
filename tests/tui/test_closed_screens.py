"""Nothing runs on a screen that has closed."""

import threading

from driving import studio
from textual.widgets import Input

from paintmix.tui.dialogs import TextDialog
from paintmix.tui.jobs import Jobs


async def test_no_callback_message_or_result_reaches_a_closed_dialog():
    ran = []
    may_end = threading.Event()

    class Watched(TextDialog):
        def on_input_changed(self, event):
            ran.append(event.value)

    async with studio() as pilot:
        dialog = Watched("Name?", "Use", str)
        await pilot.app.push_screen(dialog)
        await pilot.press("a")
        Jobs(dialog, ran.append).start(lambda report: may_end.wait(), ran.append)
        entry = dialog.query_one(Input)
        dialog.call_after_refresh(ran.append, "after the refresh")
        dialog.dismiss()
        dialog.post_message(Input.Changed(entry, "late"))
        may_end.set()
        await pilot.pause(0.1)
        await pilot.press("right")
    assert ran == ["a"]
