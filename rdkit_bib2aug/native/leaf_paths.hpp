// The paths that a new leaf makes, found by table and without a walk.
// A path that can no longer matter has a state of its own here, so that no lookup needs a branch.
#pragma once

#include <vector>

#include "automaton.hpp"
#include "byte_counts.hpp"

namespace bib2aug {

class LeafPaths {
 public:
  static constexpr int kLongest = 4, kMostValence = 4, kMostStates = 1 << 16;
  static constexpr int kUnbuilt = kMaxAtoms;  // as an end: a leaf that is not in the graph

  struct Path {
    std::uint16_t state, end;
  };
  // The paths from one atom that a leaf there would lengthen, the atom alone first.
  struct Fan {
    int size;
    Path paths[1 + 4 + 4 * 3 + 4 * 9];

    int colour() const { return paths[0].state; }
  };
  // What one step does to a path.
  struct Move {
    std::uint16_t state_in_front;
    std::uint8_t counter_in_front, counter_behind;
  };
  using Moves = const Move*;  // by state

  LeafPaths(const Problem& problem, const Automaton& automaton)
      : none_(static_cast<std::uint16_t>(automaton.state_count())) {
    for (int counter = Automaton::kBanned; counter < ByteCounts::kSize; ++counter)
      units_[counter].data()[counter] = 1;
    for (int step = 0; step < problem.colour_count() * kMaxOrder; ++step) {
      for (int state = 0; state < none_; ++state) moves_.push_back(move(automaton, state, step));
      moves_.push_back({none_, Automaton::kUncounted, Automaton::kUncounted});
    }
  }

  int none() const { return none_; }
  Moves moves(int step) const { return &moves_[step * (none_ + 1)]; }

  // The paths that a leaf adds at the head of a fan.
  ByteCounts gains(const Fan& fan, Moves leaf) const {
    ByteCounts sum;
    for (int i = 0; i < fan.size; ++i) sum += units_[leaf[fan.paths[i].state].counter_in_front];
    return sum;
  }

  // The path that a leaf adds at the far end of another.
  const ByteCounts& gain_behind(int state, Moves leaf) const {
    return units_[leaf[state].counter_behind];
  }

  void find_fan_of_leaf(const Fan& parent, int colour, Moves leaf, Fan& fan) const {
    Path* path = fan.paths;
    *path++ = {static_cast<std::uint16_t>(colour), kUnbuilt};
    for (int i = 0; i < parent.size; ++i) {
      *path = {leaf[parent.paths[i].state].state_in_front, parent.paths[i].end};
      path += path->state != none_;
    }
    fan.size = static_cast<int>(path - fan.paths);
  }

 private:
  std::uint16_t none_;
  std::vector<Move> moves_;
  ByteCounts units_[ByteCounts::kSize];  // by counter

  Move move(const Automaton& automaton, int state, int step) const {
    const auto& states = automaton.states;
    const int to_leaf = automaton.next(states[state].reverse, step);
    const bool may_grow = to_leaf != Automaton::kFree && states[to_leaf].length < kLongest;
    return {may_grow ? static_cast<std::uint16_t>(states[to_leaf].reverse) : none_,
            static_cast<std::uint8_t>(automaton.counters_before(step)[state]),
            static_cast<std::uint8_t>(automaton.counter_at(automaton.next(state, step)))};
  }
};

}  // namespace bib2aug
