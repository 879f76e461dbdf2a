// The path bounds compiled to tables:
// a state for each stretch of a listed path, and a counter for each bounded one.
#pragma once

#include <algorithm>
#include <vector>

#include "problem.hpp"

namespace bib2aug {

// A path and its reverse share a counter, which counts each occurrence once.
struct Counter {
  int lower, upper;
};

struct State {
  int length;   // in bonds
  int prefix;   // the state one step shorter
  int step;     // the step from there
  int reverse;  // the same path read from its other end
  int counter;
  StepSet allowed_before = 0;  // steps that may be put in front of the path
  bool counts_before = false;  // whether any of them makes a counted path
  StepSet onward = 0;          // steps after which the path may still be bounded or banned
  StepSet onward_before = 0;   // the same, once another step is put in front of it
};

class Automaton {
 public:
  static constexpr int kFree = -1;  // as a state: neither this path nor a longer one matters
  static constexpr int kUncounted = 0, kBanned = 1;  // counters

  // State c is the single atom of colour c.
  std::vector<State> states;
  std::vector<Counter> counters{{0, kUnbounded}, {0, 0}};
  int listed_states = 0;  // those past this number stand for any unlisted path of a length
  bool contradictory = false;

  explicit Automaton(const Problem& problem) : steps_(problem.colour_count() * kMaxOrder) {
    for (int colour = 0; colour < problem.colour_count(); ++colour)
      add_state({0, kFree, 0, colour, kUncounted});
    for (const ListedPath& path : problem.paths) add_stretches(path.word, problem);
    for (const ListedPath& path : problem.paths) set_bounds(path);
    listed_states = state_count();
    route_unlisted(problem);
    tabulate_front_steps(problem);
  }

  int state_count() const { return static_cast<int>(states.size()); }
  const int* next_by_step(int state) const { return &next_[state * steps_]; }
  int next(int state, int step) const { return next_by_step(state)[step]; }
  // By state: the counter of the path with this step put in front.
  const int* counters_before(int step) const { return &before_[step * states.size()]; }
  int counter_at(int state) const { return state == kFree ? kUncounted : states[state].counter; }

  // The steps that may follow the bond from a colour by a step.
  StepSet allowed_after(int colour, int step) const {
    const StepSet allowed = states[colour_of(step)].allowed_before;
    const int bond = next(colour, step);
    return bond == kFree ? allowed : allowed & states[states[bond].reverse].allowed_before;
  }

  int counter_of(const Word& word) const {
    int state = word[0];
    for (std::size_t i = 1; i < word.size() && state != kFree; i += 2)
      state = next(state, step_of(word[i + 1], word[i]));
    return counter_at(state);
  }

 private:
  int steps_;
  std::vector<int> next_, before_;

  static bool unlisted_is_banned(int length, const Problem& problem) {
    return problem.ban_long == (length > problem.cutoff);
  }

  int add_state(const State& state) {
    states.push_back(state);
    next_.resize(next_.size() + steps_, kFree);
    return state_count() - 1;
  }

  int extend(int state, int step, const Problem& problem) {
    if (next(state, step) == kFree) {
      const int length = states[state].length + 1;
      const int counter = unlisted_is_banned(length, problem) ? kBanned : kUncounted;
      const int added = add_state({length, state, step, kFree, counter});
      next_[state * steps_ + step] = added;
    }
    return next(state, step);
  }

  // Every stretch of the word gets a state, in both directions.
  void add_stretches(const Word& word, const Problem& problem) {
    const int atoms = static_cast<int>(word.size() + 1) / 2;
    for (int first = 0; first < atoms; ++first) {
      int forward = word[2 * first];
      for (int last = first + 1; last < atoms; ++last) {
        forward = extend(forward, step_of(word[2 * last], word[2 * last - 1]), problem);
        if (states[forward].reverse != kFree) continue;
        int backward = word[2 * last];
        for (int at = last - 1; at >= first; --at)
          backward = extend(backward, step_of(word[2 * at], word[2 * at + 1]), problem);
        states[forward].reverse = backward;
        states[backward].reverse = forward;
      }
    }
  }

  void set_bounds(const ListedPath& path) {
    int state = path.word[0];
    for (std::size_t i = 1; i < path.word.size(); i += 2)
      state = next(state, step_of(path.word[i + 1], path.word[i]));
    const int reverse = states[state].reverse;
    Counter bounds{path.lower, path.upper};
    if (reverse == state) bounds = {(path.lower + 1) / 2, path.upper / 2};
    contradictory |= bounds.lower > bounds.upper;
    int counter = bounds.upper == 0 ? kBanned : kUncounted;
    if (bounds.lower > 0 || (bounds.upper > 0 && path.upper < kUnbounded)) {
      counter = static_cast<int>(counters.size());
      counters.push_back(bounds);
    }
    states[state].counter = states[reverse].counter = counter;
  }

  // An unlisted path is followed further only as long as its length can still get it banned.
  void route_unlisted(const Problem& problem) {
    const int last = std::min(problem.cutoff + problem.ban_long, kMaxAtoms);
    for (int length = 1; length <= last; ++length) {
      const int counter = unlisted_is_banned(length, problem) ? kBanned : kUncounted;
      add_state({length, kFree, 0, state_count(), counter});
    }
    for (int state = 0; state < state_count(); ++state) {
      const int length = states[state].length + 1;
      if (length > last && !(problem.ban_long && length < kMaxAtoms)) continue;
      for (int step = 0; step < steps_; ++step)
        if (next(state, step) == kFree)
          next_[state * steps_ + step] = listed_states + std::min(length, last) - 1;
    }
  }

  void tabulate_front_steps(const Problem& problem) {
    before_.resize(next_.size());
    for (int index = 0; index < state_count(); ++index) {
      State& state = states[index];
      for (int step = 0; step < steps_; ++step) {
        const int counter = counter_at(next(state.reverse, step));
        before_[step * states.size() + index] = counter;
        const int order = order_of(step);
        if (counter != kBanned && order <= problem.max_bond_order &&
            order <= problem.colours[colour_of(step)].valence)
          state.allowed_before |= bit(step);
        state.counts_before |= counter > kBanned;
        if (next(index, step) != kFree) state.onward |= bit(step);
      }
    }
    for (int index = 0; index < state_count(); ++index)
      for (int step : Members{states[index].onward})
        if (states[states[next(index, step)].reverse].onward)
          states[index].onward_before |= bit(step);
  }
};

}  // namespace bib2aug
