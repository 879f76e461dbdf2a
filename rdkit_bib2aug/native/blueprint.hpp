// The tables that all threads of a search by parts share,
// and which problems that search can take, and should.
#pragma once

#include <memory>

#include "walks.hpp"

namespace bib2aug {

struct Blueprint {
  Census census;
  std::optional<Walks> walks;  // absent if the search by parts cannot take the problem
  bool bounds_longer_paths;    // than the parts of a graph account for

  Blueprint(const Problem& problem, const Automaton& automaton)
      : census(problem, automaton), bounds_longer_paths(problem.ban_long) {
    for (const State& state : automaton.states)
      bounds_longer_paths |= state.length > 4 && state.counter != Automaton::kUncounted;
    if (census.usable && census.detailed && is_within_limits(problem))
      walks.emplace(problem, automaton, census);
  }

 private:
  static constexpr double kMostBalls = 100'000;

  bool is_within_limits(const Problem& problem) const {
    int degree = 0;
    double balls = 0;
    for (const Census::Star& star : census.stars) {
      if (star.variable == Census::kImpossible) continue;
      const int bonds = static_cast<int>(star.steps.size());
      // An atom with tips alone would be a whole graph without a joint.
      if (star.distinct_ports.empty() && bonds + 1 >= problem.fewest_atoms()) return false;
      degree = std::max(degree, bonds);
      balls += most_balls(star);
    }
    const int walks_per_ball = degree * (degree - 1) / 2 * (degree - 1) * (degree - 1);
    return degree <= Walks::kMaxDegree && balls <= kMostBalls &&
           walks_per_ball * problem.most_atoms() <= kMostInLane;
  }

  double most_balls(const Census::Star& star) const {
    double balls = 1;
    for (int port : star.distinct_ports) {
      int partners = 0;
      for (std::size_t other = 0; other < census.ports.size(); ++other)
        partners += census.joint(port, other) != Census::kImpossible;
      for (int i = 0; i < census.ports[port].count; ++i) balls *= (partners + i) / (i + 1.0);
    }
    return balls;
  }
};

}  // namespace bib2aug
