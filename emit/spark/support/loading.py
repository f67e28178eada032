"""Finds the parsed data, or has it written: under `--save-data`, or in the work folder."""

from dataclasses import dataclass, replace

from pyspark.sql import DataFrame

from .data import Data
from .files import Files
from .inputs import Inputs, SavedData, saved_data_in
from .targets import Target
from .work import WorkFolder


@dataclass
class Loader:
    data: Data
    files: Files
    inputs: Inputs
    work: WorkFolder
    saved: SavedData | None = None

    def prepare_saving(self, target: Target) -> None:
        """A job that goes on has saved its data before."""
        earlier = saved_data_in(self.files, target.path) if self.work.state.position else None
        if earlier and earlier.identity == self.inputs.identity:
            self.saved = earlier
        else:
            target.check()

    def save(self, target: Target) -> None:
        if not self.saved:
            written = self.data.write(self.inputs, f"{target.draft}/new", None)
            target.publish(written.folder)
            self.saved = replace(written, folder=target.path)

    def load(self, predicates: set[str | None]) -> dict[str | None, DataFrame]:
        """The quads of each predicate. `None` stands for all."""
        saved = self.saved or self._stored(predicates)
        return {predicate: self.data.read(saved, predicate) for predicate in predicates}

    def _stored(self, predicates: set[str | None]) -> SavedData | None:
        if self.inputs.sole_saved or not self.inputs.roots:
            return self.inputs.sole_saved
        state = self.work.state
        if state.data_entry:
            return saved_data_in(self.files, f"{self.work.path}/{state.data_entry}")
        state.data_entry = self.work.new_entry()
        wanted = None if None in predicates else set(filter(None, predicates))
        return self.data.write(self.inputs, f"{self.work.path}/{state.data_entry}", wanted)
