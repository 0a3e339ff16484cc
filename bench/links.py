"""What the link's procedure simulation costs, beside that of the regional comparison alone."""

from bench import work
from bench.measure import Bench, show, spread

STAND_IN = work.SCENARIOS / "euramet-em-k5-fitted/fitted-stand-in-cipm.csv"
NO_PROPAGATION = 'propagation = false\nbilateral = "none"'
REGIONAL = f"""
results = "{work.K5_TABLE}"
pilot = "PTB"
lab_correlation = {work.K5_R}
exclude = "en"
{NO_PROPAGATION}
"""


def link_scenario(*, simulated: bool) -> str:
    return f"""
[cipm]
results = "{STAND_IN}"
{NO_PROPAGATION}
procedure = false

[regional]
{REGIONAL}
procedure = false

[link]
lab_correlation = {work.K5_R}
bilateral = "none"
procedure = {str(simulated).lower()}
"""


def procedure(bench: Bench) -> None:
    print("links: K5's ten points against the fitted stand-in, 1e6 trials, no propagation")
    scenarios = [
        bench.file("regional.toml", "[comparison]" + REGIONAL),
        bench.file("linked.toml", link_scenario(simulated=True)),
        bench.file("unsimulated.toml", link_scenario(simulated=False)),
    ]
    rounds = [
        [bench.gumshoe("run", scenario, "--trials", 1e6).seconds for scenario in scenarios]
        for _ in range(bench.repeats)
    ]
    show("the regional procedure simulation, s", spread([alone for alone, _, _ in rounds]))
    whole = [linked / alone for alone, linked, _ in rounds]
    show("the linked run with its simulation, over that", spread(whole))
    own = [(linked - without) / alone for alone, linked, without in rounds]
    show("the link's simulation alone, over that", spread(own))
