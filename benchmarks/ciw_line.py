"""The peer's whole process: simulate a line of stations with Ciw, and print how many tasks left it per unit of time.

python -m benchmarks.ciw_line TIME PLACES RATE RATE ...
"""

import sys

import ciw


def main() -> None:
    time, places, rates = float(sys.argv[1]), int(sys.argv[2]), [float(rate) for rate in sys.argv[3:]]
    stations = range(len(rates))
    network = ciw.create_network(
        arrival_distributions=[None if station else ciw.dists.Exponential(1) for station in stations],
        service_distributions=[ciw.dists.Exponential(rate) for rate in rates],
        routing=[[float(onward == station + 1) for onward in stations] for station in stations],
        number_of_servers=[1] * len(rates),
        queue_capacities=[places] * len(rates),
    )
    ciw.seed(1)
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(time)
    print(simulation.nodes[-1].number_of_completed_individuals / time)


if __name__ == "__main__":
    main()
