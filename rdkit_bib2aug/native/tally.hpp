// The running count of bounded paths in a growing graph.
// Each change adds the paths through one new bond, and can be undone.
#pragma once

#include <vector>

#include "automaton.hpp"

namespace bib2aug {

// Calls visit(state, atoms, end) for each path that continues `state` from `atom` by `kSteps`.
// The first few levels are separate functions, whose branches are predicted separately.
template <StepSet State::* kSteps, int kLevel = 0, class Visit>
inline void walk_paths(const Automaton& automaton, const Graph& graph, int atom, int state,
                       AtomSet used, Visit&& visit) {
  const StepSet steps = automaton.states[state].*kSteps;
  if (!steps) return;
  const int* const next = automaton.next_by_step(state);
  const std::uint8_t* const step_to = graph.step_between[atom];
  for (int further : Members{graph[atom].adjacent & ~used}) {
    const int step = step_to[further];
    if (!(steps >> step & 1)) continue;
    const int longer = next[step];
    const AtomSet with = used | bit(further);
    visit(longer, with, further);
    walk_paths<kSteps, std::min(kLevel + 1, 3)>(automaton, graph, further, longer, with, visit);
  }
}

// Whether a whole graph meets every path bound.
inline bool meets_path_bounds(const Automaton& automaton, const Graph& graph) {
  std::vector<int> from_both_ends(automaton.counters.size());
  const auto& states = automaton.states;
  for (int atom = 0; atom < graph.size; ++atom)
    walk_paths<&State::onward>(
        automaton, graph, atom, graph[atom].colour, bit(atom),
        [&](int state, AtomSet, int) { ++from_both_ends[states[state].counter]; });
  for (std::size_t counter = Automaton::kBanned; counter < from_both_ends.size(); ++counter) {
    const Counter& bounds = automaton.counters[counter];
    if (from_both_ends[counter] < 2 * bounds.lower || from_both_ends[counter] > 2 * bounds.upper)
      return false;
  }
  return true;
}

class Tally {
 public:
  // The paths that leave one atom, which a new leaf there would lengthen.
  struct Fan {
    int first, last;  // in stack_
    StepSet allowed;
  };

  explicit Tally(const Automaton& automaton) : automaton_(automaton), stack_(1024) {
    for (const Counter& counter : automaton.counters) {
      room_.push_back(counter.upper);
      width_.push_back(counter.upper - counter.lower);
    }
  }

  int room(int counter) const { return room_[counter]; }

  int shortfall(int counter) const { return room_[counter] - width_[counter]; }

  // Each room up to 127, and the most of that which may stay unused if the lower bound is to be
  // met.
  void in_bytes(std::int8_t* __restrict rooms, std::int8_t* __restrict leeways) const {
    const int *room = room_.data(), *width = width_.data();
    for (std::size_t i = 0, count = room_.size(); i < count; ++i) {
      const int beyond = std::max(room[i] - 127, 0);
      rooms[i] = static_cast<std::int8_t>(room[i] - beyond);
      leeways[i] = static_cast<std::int8_t>(std::clamp(width[i] - beyond, -1, 127));
    }
  }

  bool meets_lower_bounds() const {
    int short_of_any = 0;
    for (std::size_t i = 0; i < room_.size(); ++i) short_of_any |= width_[i] - room_[i];
    return short_of_any >= 0;
  }

  // Whatever is pushed past `top`, by this or by add_ring_bond, is valid until the next such push.
  Fan fan(const Graph& graph, int atom, int top) {
    Fan fan{top, top, ~StepSet{0}};
    fan = widened(fan, graph[atom].colour);
    walk_paths<&State::onward_before>(automaton_, graph, atom, graph[atom].colour, bit(atom),
                                      [&](int state, AtomSet, int) { fan = widened(fan, state); });
    return fan;
  }

  Fan widened(Fan fan, int state) {
    if (state == Automaton::kFree) return fan;
    const State& path = automaton_.states[state];
    fan.allowed &= path.allowed_before;
    push(fan.last, state, path.counts_before);
    return fan;
  }

  // Returns whether the upper bounds still hold. Call remove_leaf either way.
  bool add_leaf(Fan fan, int step) {
    int overdrawn = 0;
    const int* counters = automaton_.counters_before(step);
    for (int i = fan.first; i < fan.last; ++i) overdrawn |= --room_[counters[stack_[i]]];
    return overdrawn >= 0;
  }

  void remove_leaf(Fan fan, int step) {
    const int* counters = automaton_.counters_before(step);
    for (int i = fan.first; i < fan.last; ++i) ++room_[counters[stack_[i]]];
  }

  // Counts the paths through a bond a-b that is not in the graph yet, pushing their counters
  // from `top` on. Returns whether the upper bounds still hold. Call remove_ring_bond either way.
  bool add_ring_bond(const Graph& graph, int a, int b, int order, int& top) {
    const auto& states = automaton_.states;
    const int step = step_of(graph[b].colour, order);
    bool fits = true;
    const auto count = [&](int state, AtomSet, int) {
      const int counter = states[state].counter;
      const bool counted = counter != Automaton::kUncounted;
      push(top, counter, counted);
      fits &= (room_[counter] -= counted) >= 0;
    };
    const auto cross = [&](int outwards, AtomSet used, int) {
      if (!fits) return;
      const int state = automaton_.next(states[outwards].reverse, step);
      if (state == Automaton::kFree) return;
      count(state, used, b);
      if (fits) walk_paths<&State::onward>(automaton_, graph, b, state, used, count);
    };
    cross(graph[a].colour, bit(a) | bit(b), a);
    if (fits)
      walk_paths<&State::onward_before>(automaton_, graph, a, graph[a].colour, bit(a) | bit(b),
                                        cross);
    return fits;
  }

  void remove_ring_bond(int first, int last) {
    for (int i = first; i < last; ++i) ++room_[stack_[i]];
  }

 private:
  const Automaton& automaton_;
  std::vector<int> room_;   // by counter: how many more the upper bound allows
  std::vector<int> width_;  // by counter: upper - lower
  std::vector<int> stack_;

  // The condition is an argument because it is too erratic to branch on.
  void push(int& top, int value, bool keep) {
    if (static_cast<std::size_t>(top) == stack_.size()) stack_.resize(2 * stack_.size());
    stack_[top] = value;
    top += keep;
  }
};

}  // namespace bib2aug
