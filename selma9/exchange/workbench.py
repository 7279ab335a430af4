"""The drawing in hand, its history, and its files at the 360."""

from collections.abc import Callable

from selma9.exchange.exchanger import Exchanger, Fault, Reply
from selma9.exchange.mirror import Change, Mirror
from selma9.network.catalogue import Catalogue
from selma9.network.diagram import Diagram, EditError, blank
from selma9.network.edits import move
from selma9.network.replay import replay
from selma9.paper.layout import place_the_unplaced


class Workbench:
    """`opening` counts the files on their way.

    `on_faults` hears why QAS refused something, and `on_upset` that the drawing has changed by no edit of the user's.
    """

    def __init__(self, exchanger: Exchanger) -> None:
        self.exchanger = exchanger
        self.catalogue = Catalogue()
        self.mirror = Mirror(exchanger, self.catalogue)
        self.diagram = self._saved = blank()
        self.past: list[Diagram] = []
        self.future: list[Diagram] = []
        self.revision = self.opening = self._sheets = 0
        self.on_faults: Callable[[list[Fault]], None] = lambda faults: None
        self.on_upset: Callable[[], None] = lambda: None
        self._before_trial: Diagram | None = None
        self._next_sheet: Diagram | None = None
        self.mirror.on_refusal = self._retract
        exchanger.on_restart = self._send_again

    @property
    def unsaved(self) -> bool:
        return bool(self.diagram.elements) and self.diagram != self._saved

    @property
    def on_trial(self) -> bool:
        return self._before_trial is not None

    def value_of(self, text: str) -> float | None:
        return self.mirror.value_of(text, self.diagram)

    def edit(self, diagram: Diagram) -> None:
        """Make this the drawing, as one step for UNDO. It ends a trial."""
        self.check_not_opening()
        before = self._end_trial()
        if diagram != before:
            self.past.append(before)
            self.future.clear()
        self._show(diagram)

    def try_out(self, diagram: Diagram) -> None:
        """Show a drawing in the middle of a drag. QAS is not told, and UNDO does not stop here."""
        self.check_not_opening()
        self._before_trial = self._before_trial or self.diagram
        self.diagram = diagram

    def abandon_trial(self) -> None:
        if self.on_trial:
            self._show(self._end_trial())

    def restore_copy(self) -> None:
        """Make QAS's network the drawing again, unless a file is about to replace both."""
        if not self.opening:
            self.mirror.bring(self.diagram)

    def undo(self) -> None:
        self._step(self.past, self.future)

    def redo(self) -> None:
        self._step(self.future, self.past)

    def start_sheet(self, diagram: Diagram) -> None:
        """Go on to another drawing. UNDO leads back to this one."""
        if self.opening:
            self._next_sheet = diagram
            return
        self._sheets += 1
        self.edit(move(diagram, place_the_unplaced(diagram))._replace(sheet=self._sheets))
        self.on_upset()

    def open(self, name: str) -> None:
        self.opening += 1
        self.exchanger.send(f"OPEN {name}", lambda reply: self._open_answered(name, reply))

    def save(self, name: str, then: Callable[[list[Fault]], None]) -> None:
        """`then` is given any warnings."""
        diagram = self.diagram

        def saved(reply: Reply) -> None:
            if not reply.ok:
                self.on_faults(reply.faults() or [Fault(f"The line failed, and {name} may not have been saved.")])
            elif self.mirror.held.behaves_like(diagram):
                self._saved = diagram._replace(file=name)
                if self.diagram.sheet == diagram.sheet:
                    self.diagram = self.diagram._replace(file=name)
                self.revision += 1
                then(reply.faults("WARNING"))
            else:
                self.on_faults([Fault(f"QAS refused an edit, so {name} was saved without it.")])

        self.check_not_opening()
        self.mirror.bring(diagram)
        self.exchanger.send(f"SAVE {name}", saved)

    def _open_answered(self, name: str, reply: Reply) -> None:
        self.opening -= 1
        if reply.ok:
            self._opened(name, reply)
        else:
            # The elements at fault are the file's, not the drawing's, so none of these may blink.
            reasons = [Fault(each.text) for each in reply.faults()]
            self.on_faults([Fault(f"The network {name} was not opened."), *reasons])
            self.restore_copy()
        if waiting := self._next_sheet:
            self._next_sheet = None
            self.start_sheet(waiting)

    def _opened(self, name: str, reply: Reply) -> None:
        self._sheets += 1
        listed = replay(blank(self._sheets), reply.all("IS"))._replace(file=name)
        self.mirror.adopt(listed, reply)
        if self.opening:
            return  # QAS has already gone on to the next file.
        displaced = self.unsaved
        self._saved = move(listed, place_the_unplaced(listed))
        self.edit(self._saved)
        self.on_upset()
        if displaced:
            self.on_faults([Fault("The last drawing was not saved. UNDO brings it back.")])

    def check_not_opening(self) -> None:
        if self.opening:
            raise EditError("Wait a moment: a network is on its way from the 360.")

    def _end_trial(self) -> Diagram:
        before, self._before_trial = self._before_trial or self.diagram, None
        return before

    def _step(self, source: list[Diagram], destination: list[Diagram]) -> None:
        self.check_not_opening()
        if source:
            destination.append(self._end_trial())
            self._show(source.pop())

    def _show(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self.revision += 1
        self.restore_copy()

    def _send_again(self) -> None:
        self.mirror.forget()
        self.restore_copy()

    def _retract(self, changes: list[Change], faults: list[Fault]) -> None:
        """A lone refused edit is taken back whole. If SELMA had run on, it keeps all that QAS accepted."""
        doubtful = [change.after for change in changes]

        def sound(diagram: Diagram) -> bool:
            return all(diagram is not each for each in doubtful)

        self.past[:], self.future[:] = filter(sound, self.past), filter(sound, self.future)
        if sound(self.diagram):
            return
        first = changes[0]
        alone = len(changes) == 1 and first.before.sheet == first.after.sheet
        fallback = first.before if alone else self.mirror.held
        for stack in (self.past, self.future):
            if stack and stack[-1] == fallback:
                stack.pop()
        self._show(fallback)
        self.on_upset()
        self.on_faults(faults)
