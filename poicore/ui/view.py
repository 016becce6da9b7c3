"""How a visitor has chosen to see results: the benchmark, the equilibrium and the mechanisms."""

from dataclasses import dataclass, replace

from poicore.mechanisms import CHOICES, DEFAULT_MECHANISMS
from poicore.mechanisms.slider_rule import RULE_SLIDERS, RuleSettings
from poicore.sandbox.draft import Draft
from poicore.sandbox.sliders import Slider, find_slider, rule_slider
from poicore.solver import Which
from poicore.studies.comparison import Benchmark


@dataclass(frozen=True)
class View:
    """How results are shown. The fields are also parameters of the link."""

    benchmark: Benchmark = "optimum"
    which: Which = "typical"  # which of a mechanism's equilibria
    show: str = "main"  # "main" for the default mechanisms, or "all"
    lifted: bool = False  # whether lifted AIR is shown beside the default mechanisms
    rule: str = ""  # the visitor's own rule as `RuleSettings.text`; empty if it is not shown

    @property
    def built_in(self) -> tuple[str, ...]:
        """The names of the mechanisms shown, without the visitor's own rule."""
        if self.show == "all":
            return tuple(CHOICES)
        extras = ("air-lifted",) if self.lifted else ()
        return tuple(name for name in CHOICES if name in DEFAULT_MECHANISMS + extras)

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the mechanisms shown, with the visitor's own rule last."""
        if not self.rule:
            return self.built_in
        return (*self.built_in, RuleSettings.parse(self.rule).name)

    def find_slider(self, draft: Draft, key: str) -> Slider | None:
        """The slider with this key, of the draft or of the rule shown; None if there is none."""
        if self.rule and key in RULE_SLIDERS:
            return rule_slider(draft, RuleSettings.parse(self.rule), key)
        return find_slider(draft, key)

    def with_slider(self, key: str, value: float) -> "View":
        """The view with a slider at this value. Only the sliders of a rule shown change it."""
        if self.rule and key in RULE_SLIDERS:
            settings = RuleSettings.parse(self.rule).with_value(key, value)
            return replace(self, rule=settings.text)
        return self
