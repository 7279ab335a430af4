"""The front panel's place in the room. It needs the whole window, and has its own captions."""

from museum.machine_room import claims
from museum.machine_room.front_panel import FrontPanel
from museum.machine_room.view import Machines, View
from museum.window.canvas import Box, Canvas


class ProcessorView(View):
    name = "Front panel"
    caption = ""
    source = claims.ROOM

    def __init__(self, machines: Machines) -> None:
        super().__init__(machines)
        self.panel = FrontPanel(machines.installation)

    def look(self) -> object:
        return self.panel.look()

    def draw(self, canvas: Canvas, box: Box) -> None:
        whole, canvas.box = canvas.box, box
        self.panel.draw(canvas)
        canvas.box = whole
