// A ray is a path from an atom that some bounded or banned path can end with.
// Two tables say what rays make when they are laid end to end, so that no path need be walked.
#pragma once

#include <algorithm>
#include <vector>

#include "automaton.hpp"

namespace bib2aug {

using Ray = std::uint8_t;

class Rays {
 public:
  static constexpr Ray kNone = 0;
  static constexpr int kMost = 255;

  // The rays of one colour and kind are numbered in a row.
  enum Kind { kShort, kLong };  // of one bond, or of more
  struct Row {
    int first = 0, last = 0;
  };

  static int count_in(const Automaton& automaton) {
    int count = 0;
    for (int state = 0; state < automaton.listed_states; ++state) count += is_ray(automaton, state);
    return count;
  }

  Rays(const Problem& problem, const Automaton& automaton) : of_state_(automaton.state_count()) {
    std::vector<int> states{Automaton::kFree};
    for (int colour = 0; colour < problem.colour_count(); ++colour)
      for (Kind kind : {kShort, kLong})
        rows_[colour][kind] = number(automaton, colour, kind, states);
    joined_.resize(states.size() * kStride);
    across_.resize(states.size() * kStride);
    for (std::size_t a = 1; a < states.size(); ++a)
      for (std::size_t b = 1; b < states.size(); ++b) {
        const int inwards = automaton.states[states[a]].reverse;
        joined_[a * kStride + b] = of(followed(automaton, states[a], states[b]));
        across_[a * kStride + b] = static_cast<std::uint8_t>(
            automaton.counter_at(followed(automaton, inwards, states[b])));
      }
  }

  Row row(int colour, Kind kind) const { return rows_[colour][kind]; }
  Ray of(int state) const { return state == Automaton::kFree ? kNone : of_state_[state]; }

  // By a ray that starts where this one ends: the two as one.
  const Ray* joined(int ray) const { return &joined_[ray * kStride]; }

  // By a ray that starts where this one starts: the counter of the path from tip to tip.
  const std::uint8_t* across(int ray) const { return &across_[ray * kStride]; }

 private:
  static constexpr int kStride = kMost + 1;

  Row rows_[kMaxColours][2];
  std::vector<Ray> of_state_, joined_;
  std::vector<std::uint8_t> across_;

  static bool is_ray(const Automaton& automaton, int state) {
    const State& path = automaton.states[state];
    return path.length && automaton.states[path.reverse].onward;
  }

  Row number(const Automaton& automaton, int colour, Kind kind, std::vector<int>& states) {
    const int first = static_cast<int>(states.size());
    for (int state = 0; state < automaton.listed_states; ++state) {
      if (!is_ray(automaton, state)) continue;
      const State& backwards = automaton.states[automaton.states[state].reverse];
      if (colour_of(backwards.step) != colour || (backwards.length > 1) != (kind == kLong))
        continue;
      of_state_[state] = static_cast<Ray>(states.size());
      states.push_back(state);
    }
    return {first, static_cast<int>(states.size())};
  }

  static int followed(const Automaton& automaton, int first, int second) {
    const State& path = automaton.states[second];
    if (!path.length) return first;
    const int before = followed(automaton, first, path.prefix);
    return before == Automaton::kFree ? before : automaton.next(before, path.step);
  }
};

}  // namespace bib2aug
