// The ranges of a linear system's variables, narrowed and restored like a stack,
// with what each row can still add up to.
#pragma once

#include <vector>

#include "simplex.hpp"

namespace bib2aug {

class Ranges {
 public:
  explicit Ranges(const LinearSystem& system)
      : system_(system), simplex_(system), ranges_(system.variables.size(), Range{0, 0}) {
    for (const Range& row : system.rows) leeway_.push_back({row.upper, -row.lower});
    for (std::size_t j = 0; j < ranges_.size(); ++j) set(j, system.variables[j]);
  }

  const Range& operator[](int variable) const { return ranges_[variable]; }
  // A negative number stands for a variable that was dropped as always zero.
  Range of(int variable) const { return variable < 0 ? Range{0, 0} : ranges_[variable]; }
  std::size_t mark() const { return trail_.size(); }
  std::uint64_t work() const { return simplex_.work; }

  // False if that puts some row out of reach.
  bool narrow(int variable, Range range) {
    trail_.push_back({variable, ranges_[variable]});
    return set(variable, range);
  }

  bool cap(int variable, int most) {
    const Range range = ranges_[variable];
    return most >= range.upper || (most >= range.lower && narrow(variable, {range.lower, most}));
  }

  void restore(std::size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back())
      set(trail_.back().variable, trail_.back().range);
  }

  // How much a row's upper bound leaves beyond the least that it can add up to.
  int room(int row) const { return leeway_[row].above; }

  bool rows_in_reach() const {
    return std::all_of(leeway_.begin(), leeway_.end(),
                       [](Leeway leeway) { return (leeway.above | leeway.below) >= 0; });
  }

  // False only if not even fractions can solve the system.
  bool may_be_solved() {
    bool holds = solved_;
    for (std::size_t j = 0; holds && j < ranges_.size(); ++j)
      holds = solution_[j] > ranges_[j].lower - 0.01 && solution_[j] < ranges_[j].upper + 0.01;
    if (holds) return true;
    const Simplex::Answer answer = simplex_.solve(ranges_);
    if (answer == Simplex::Answer::kSolved) {
      solved_ = true;
      solution_.resize(ranges_.size());
      for (std::size_t j = 0; j < ranges_.size(); ++j) solution_[j] = simplex_.value(j);
    }
    return answer != Simplex::Answer::kRefuted;
  }

 private:
  // How far a row's least sum is under its upper bound, and its greatest over its lower.
  struct Leeway {
    int above, below;
  };
  struct Change {
    int variable;
    Range range;
  };

  const LinearSystem& system_;
  Simplex simplex_;
  std::vector<Range> ranges_;
  std::vector<Leeway> leeway_;
  std::vector<Change> trail_;
  std::vector<double> solution_;
  bool solved_ = false;

  bool set(int variable, Range range) {
    const int raised = range.lower - ranges_[variable].lower;
    const int lifted = range.upper - ranges_[variable].upper;
    ranges_[variable] = range;
    int overdrawn = 0;
    for (const auto [row, factor] : system_.columns[variable]) {
      Leeway& leeway = leeway_[row];
      overdrawn |= leeway.above -= factor * (factor > 0 ? raised : lifted);
      overdrawn |= leeway.below += factor * (factor > 0 ? lifted : raised);
    }
    return overdrawn >= 0;
  }
};

}  // namespace bib2aug
