// A peg is an atom that can take a further bond, known by its colour and its bonds so far.
// All that the bounds allow are numbered.
#pragma once

#include <map>
#include <vector>

#include "allowance.hpp"
#include "rays.hpp"

namespace bib2aug {

struct Peg {
  int colour, spare;
  std::vector<int> steps;  // sorted
  std::vector<Ray> rays;
};

class Pegs {
 public:
  static constexpr int kClosed = -1;  // as a peg: full, or beyond the bounds

  // Peg c is the bare atom of colour c.
  Pegs(const Problem& problem, const Automaton& automaton, const Rays& rays,
       const Allowance& allowance) {
    for (int colour = 0; colour < problem.colour_count(); ++colour)
      all_.push_back({colour, problem.colours[colour].valence, {}, {}});
    std::map<std::pair<int, std::vector<int>>, int> numbers;
    for (int peg = 0; peg < size() && are_all_listed(); ++peg) {
      after_.emplace_back().fill(kClosed);
      const Peg before = all_[peg];
      for (int step : Members{automaton.states[before.colour].allowed_before}) {
        Peg wider = before;
        wider.spare -= order_of(step);
        wider.steps.insert(std::upper_bound(wider.steps.begin(), wider.steps.end(), step), step);
        if (const Ray ray = rays.of(automaton.next(wider.colour, step))) wider.rays.push_back(ray);
        if (wider.spare <= 0 || !is_within(wider, rays, allowance)) continue;
        const auto [entry, is_new] = numbers.try_emplace({wider.colour, wider.steps}, size());
        if (is_new) all_.push_back(wider);
        after_[peg][step] = entry->second;
      }
    }
  }

  bool are_all_listed() const { return size() <= kMost; }
  int size() const { return static_cast<int>(all_.size()); }
  const Peg& operator[](int peg) const { return all_[peg]; }
  int after(int peg, int step) const { return peg == kClosed ? kClosed : after_[peg][step]; }

 private:
  static constexpr int kMost = 500;

  std::vector<Peg> all_;
  std::vector<std::array<int, kMaxSteps>> after_;

  static bool is_within(const Peg& peg, const Rays& rays, const Allowance& allowance) {
    Purse purse = allowance.whole(0);
    if (!allowance.pay_atom(purse, peg.colour)) return false;
    for (int step : peg.steps)
      if (!allowance.pay_atom(purse, colour_of(step))) return false;
    for (std::size_t i = 0; i < peg.rays.size(); ++i)
      for (std::size_t j = 0; j < i; ++j)
        if (!allowance.pay_path(purse, rays.across(peg.rays[i])[peg.rays[j]])) return false;
    return true;
  }
};

}  // namespace bib2aug
