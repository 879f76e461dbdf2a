// Pruning on lower bounds:
// how many more of each path a partial graph can gain at most.
#pragma once

#include <algorithm>
#include <vector>

#include "stock.hpp"
#include "tally.hpp"

namespace bib2aug {

// A new occurrence of a path lengthens either a new occurrence of its prefix, or an old one that
// ends at an open atom. That holds from both ends, and bounds the gain of each path in turn.
class Reach {
 public:
  Reach(const Problem& problem, const Automaton& automaton)
      : automaton_(automaton),
        colours_(problem.colour_count()),
        gain_(automaton.state_count()),
        open_ends_(automaton.state_count()) {
    const auto& states = automaton.states;
    std::vector<int> by_length;
    for (int state = colours_; state < automaton.listed_states; ++state) by_length.push_back(state);
    std::stable_sort(by_length.begin(), by_length.end(),
                     [&](int a, int b) { return states[a].length > states[b].length; });
    std::vector<bool> needed(states.size());
    for (int state : by_length) {
      const State& path = states[state];
      if (state > path.reverse) continue;
      if (!needed[state] && !needed[path.reverse] && automaton.counters[path.counter].lower == 0)
        continue;
      needed[path.prefix] = needed[states[path.reverse].prefix] = true;
      paths_.push_back({end_of(state, problem), end_of(path.reverse, problem), path.counter});
    }
    std::reverse(paths_.begin(), paths_.end());
  }

  bool can_meet_lower_bounds(const Graph& graph, AtomSet open, const Stock& stock,
                             bool may_close_ring, const Tally& tally) {
    std::fill(open_ends_.begin(), open_ends_.end(), 0);
    int available[kMaxColours];
    for (int colour = 0; colour < colours_; ++colour)
      available[colour] = gain_[colour] = stock.left(colour);
    for (int atom : Members{open}) {
      const int colour = graph[atom].colour;
      ++open_ends_[colour];
      available[colour] += may_close_ring;
      walk_paths<&State::onward_before>(automaton_, graph, atom, colour, bit(atom),
                                        [&](int state, AtomSet, int) { ++open_ends_[state]; });
    }
    const auto most = [&](const End& end) {
      return gain_[end.prefix] * end.ways +
             open_ends_[end.prefix_reversed] * std::min(end.ways, available[end.colour]);
    };
    for (const Path& path : paths_) {
      // A palindrome is read twice for each occurrence.
      const int halving = path.forward.state == path.backward.state;
      const int gain = std::min(std::min(most(path.forward), most(path.backward)) >> halving,
                                tally.room(path.counter));
      if (gain < tally.shortfall(path.counter)) return false;
      gain_[path.forward.state] = gain_[path.backward.state] = gain << halving;
    }
    return true;
  }

 private:
  struct End {
    int state, prefix, prefix_reversed;
    int colour;  // of the last atom
    int ways;    // in which one occurrence of the prefix can take the last step
  };
  struct Path {
    End forward, backward;
    int counter;
  };

  const Automaton& automaton_;
  int colours_;
  std::vector<Path> paths_;  // shortest first
  std::vector<int> gain_, open_ends_;

  End end_of(int state, const Problem& problem) const {
    const State& path = automaton_.states[state];
    const State& prefix = automaton_.states[path.prefix];
    const int from = prefix.length ? colour_of(prefix.step) : path.prefix;
    const int to = colour_of(path.step), order = order_of(path.step);
    const int spare = problem.colours[from].valence - (prefix.length ? order_of(prefix.step) : 0);
    const int most = order <= problem.max_bond_order ? problem.colours[to].upper : 0;
    int ways = std::clamp(spare / order, 0, most);
    // Taking a step w times from one atom makes w(w-1)/2 forks.
    const int forks =
        automaton_.counters[automaton_.counter_of({to, order, from, order, to})].upper;
    while (ways * (ways - 1) / 2 > forks) --ways;
    return {state, path.prefix, prefix.reverse, to, ways};
  }
};

}  // namespace bib2aug
