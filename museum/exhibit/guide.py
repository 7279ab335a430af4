"""What the visitor is being shown: a story from the gallery, a tour, or a drawing of their own."""

from collections.abc import Callable

from museum.exhibit.content import Content
from museum.exhibit.gallery import Guess, Story
from museum.exhibit.player import Player
from museum.exhibit.tours import Tour
from museum.installation import Installation
from museum.machine_room.room import MachineRoom
from museum.window.window import CONSOLE, Window
from qas_core.errors import Refusal

_STORY_SPEED = 2


class Guide:
    """The panels draw this state and call these methods. Each of `on_clean` is called when the machine is new.

    `mishap` is what stopped the last tour short.
    """

    def __init__(self, window: Window, content: Content) -> None:
        self.window = window
        self.content = content
        self.say = content.captions
        self.tabs = {"console": CONSOLE, **{key: self.say("tabs", key) for key in ("gallery", "tours", "room")}}
        self.room: MachineRoom | None = None
        self.story: Story | None = None
        self.guess: Guess | None = None
        self.browsing = False
        self.attracting = False
        self.player: Player | None = None
        self.mishap: Refusal | None = None
        self.on_unsaved_work: list[Callable[[], object]] = []
        self.on_clean: list[Callable[[], object]] = []
        self.on_tour_change: list[Callable[[], object]] = []
        self._story_revision: int | None = None

    @property
    def installation(self) -> Installation:
        return self.window.installation

    def frame(self, microseconds: int) -> None:
        if self.story is not None and self._story_revision is None and not self.installation.selma.waiting:
            self._story_revision = self.installation.selma.revision
        if self.player is not None:
            try:
                self.player.run(microseconds)
            except Refusal as refusal:
                self.end_tour()
                self.mishap = refusal
                self.window.say(
                    self.say("tours", "stopped", reason=refusal.problems[0].message if self.window.kiosk else refusal)
                )

    def show(self, tab: str) -> None:
        self.window.show(self.tabs[tab])

    def clean(self) -> None:
        """A machine just switched on, and an empty tube."""
        self.installation.reset()
        self.story = self.guess = None
        self.browsing = False
        self.window.marks, self.window.on_tube = [], None
        self.show("console")
        for renew in self.on_clean:
            renew()

    def start_drawing(self) -> None:
        """An empty tube. Work from before is offered, but not the drawing that this has just set aside."""
        earlier_work = self.installation.recovered
        self.end_tour()
        self.clean()
        if earlier_work and earlier_work == self.installation.recovered:
            self.offer_unsaved_work()

    def offer_unsaved_work(self) -> None:
        for ask in self.on_unsaved_work if self.installation.recovered else ():
            ask()

    def restore(self) -> None:
        self.story = self.guess = None
        self.show("console")
        try:
            self.installation.restore()
        except Refusal as refusal:
            self.window.say(str(refusal))

    # The gallery

    def tell(self, story: Story) -> None:
        """Put a story's network on the tube, with its tasks moving."""
        try:
            self.installation.open(story.network)
        except Refusal as refusal:
            self.window.say(refusal.problems[0].message)
            return
        self.installation.dial()
        self.installation.selma.run(_STORY_SPEED)
        self.story, self.guess, self.browsing, self._story_revision = story, None, False, None

    def tell_next(self) -> None:
        stories = self.content.stories
        self.tell(stories[(stories.index(self.story) + 1) % len(stories) if self.story else 0])

    def browse(self) -> None:
        self.browsing = True
        self.show("gallery")

    def make_guess(self, guess: Guess) -> None:
        self.guess = guess
        self.installation.dial()
        self.installation.selma.solve()

    @property
    def story_changed(self) -> bool:
        """The tube no longer shows the story's network as it was told."""
        return self._story_revision not in (None, self.installation.selma.revision)

    # Tours

    @property
    def tours(self) -> list[Tour]:
        """A 360 in another process has no core to look at."""
        return [tour for tour in self.content.tours if self.installation.host.local or not tour.visits_room]

    def start_next_tour(self) -> None:
        tours = self.tours
        self.start_tour(tours[(tours.index(self.player.tour) + 1) % len(tours) if self.player else 0])

    def start_tour(self, tour: Tour) -> Player:
        self.end_tour()
        self.mishap = None
        self.installation.begin_demonstration()
        player = Player(self.window, tour, self.clean, self.tabs)
        self._set_player(player)
        return player

    def end_tour(self) -> None:
        """Leave the machines as they are, for the visitor."""
        if self.player is not None:
            self.player.leave()
            self.installation.end_demonstration()
            self._set_player(None)

    def _set_player(self, player: Player | None) -> None:
        self.player = player
        for hook in self.on_tour_change:
            hook()
