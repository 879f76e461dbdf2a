// Whether a small linear system has a solution, by a warm-started dual simplex method.
// Rounding errors can cost time but never a graph: each "no" is proved again in integers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "graph.hpp"

namespace bib2aug {

struct Range {
  int lower, upper;
};

struct Term {
  int index, factor;
};

// Whole numbers within the ranges of `variables`, whose weighted sums lie within those of `rows`.
struct LinearSystem {
  std::vector<Range> variables, rows;
  std::vector<std::vector<Term>> columns;  // by variable: the rows it counts in
};

// No solution has sum(weights[j] * (x[j] - its lower bound)) above the budget. Weights are >= 0.
struct Cut {
  std::vector<std::int64_t> weights;
  std::int64_t budget = 0;
};

class Simplex {
 public:
  enum class Answer { kSolved, kRefuted, kUnknown };

  Cut cut;                 // after kRefuted: a cut that the ranges given break
  std::uint64_t work = 0;  // arithmetic operations so far, roughly

  explicit Simplex(const LinearSystem& system)
      : system_(system),
        n_(static_cast<int>(system.variables.size())),
        m_(static_cast<int>(system.rows.size())),
        by_row_(m_),
        ranges_(system.variables),
        value_(n_ + m_),
        cost_(n_ + m_),
        pivot_row_(n_ + m_),
        is_basic_(n_ + m_),
        basis_(m_),
        inverse_(static_cast<std::size_t>(m_) * m_),
        basic_value_(m_),
        multipliers_(m_),
        column_(m_) {
    for (int j = 0; j < n_; ++j)
      for (const Term& term : system.columns[j]) by_row_[term.index].push_back({j, term.factor});
    ranges_.insert(ranges_.end(), system.rows.begin(), system.rows.end());
    restart();
  }

  double value(int variable) const { return value_[variable]; }

  // The ranges narrow those of the system's variables.
  Answer solve(const std::vector<Range>& ranges) {
    std::copy(ranges.begin(), ranges.end(), ranges_.begin());
    if (pivots_since_restart_ > kPivotsPerRestart) restart();
    place_variables();
    const std::uint64_t work_before = work;
    for (int pivots = 0; pivots < 4 * m_; ++pivots) {
      if (work - work_before > kMostWorkPerSolve) return Answer::kUnknown;
      const int row = worst_row();
      if (row < 0) {
        for (int i = 0; i < m_; ++i) value_[basis_[i]] = basic_value_[i];
        return Answer::kSolved;
      }
      const Real gap = gap_of(row);
      read_row(row);
      const int entering = choose_entering(gap);
      if (entering < 0) {
        if (prove(gap > 0 ? 1 : -1)) return Answer::kRefuted;
        break;
      }
      if (!pivot(row, entering, gap)) break;
    }
    restart();
    return Answer::kUnknown;
  }

 private:
  using Real = double;
  static constexpr Real kTolerance = 1e-3, kSmallestPivot = 1e-5, kZero = 1e-9;
  static constexpr int kPivotsPerRestart = 20000;
  static constexpr std::uint64_t kMostWorkPerSolve = 40'000'000;  // so that Ctrl-C never waits

  const LinearSystem& system_;
  int n_, m_;  // variable n_ + i is the sum of row i
  std::vector<std::vector<Term>> by_row_;
  std::vector<Range> ranges_;
  std::vector<Real> value_, cost_, pivot_row_;
  std::vector<int> is_basic_, basis_, candidates_;
  std::vector<Real> inverse_;  // of the basis, column by column
  std::vector<Real> basic_value_, multipliers_, column_;
  int pivots_since_restart_ = 0;

  Real* inverse_column(int k) { return &inverse_[static_cast<std::size_t>(k) * m_]; }

  void add_multiple(Real* to, Real factor, const Real* from) {
    for (int i = 0, m = m_; i < m; ++i) to[i] += factor * from[i];
    work += m_;
  }

  // Any solution will do. Uneven costs only keep the method from cycling.
  void restart() {
    std::fill(inverse_.begin(), inverse_.end(), 0);
    for (int j = 0; j < n_ + m_; ++j) {
      is_basic_[j] = j >= n_;
      cost_[j] = j < n_ ? 1 + static_cast<Real>(scramble(j + 1) % 4096) / 4096 : 0;
    }
    for (int i = 0; i < m_; ++i) {
      basis_[i] = n_ + i;
      inverse_column(i)[i] = -1;
    }
    pivots_since_restart_ = 0;
  }

  void place_variables() {
    std::fill(column_.begin(), column_.end(), 0);
    for (int j = 0; j < n_ + m_; ++j) {
      if (is_basic_[j]) continue;
      value_[j] = static_cast<Real>(cost_[j] >= 0 ? ranges_[j].lower : ranges_[j].upper);
      if (value_[j] == 0) continue;
      if (j >= n_)
        column_[j - n_] -= value_[j];
      else
        for (const Term& term : system_.columns[j]) column_[term.index] += term.factor * value_[j];
    }
    std::fill(basic_value_.begin(), basic_value_.end(), 0);
    for (int k = 0; k < m_; ++k)
      if (column_[k] != 0) add_multiple(basic_value_.data(), -column_[k], inverse_column(k));
    work += 8 * (n_ + m_);
  }

  // How far a basic variable must move to get within its range.
  Real gap_of(int row) const {
    const Range range = ranges_[basis_[row]];
    return std::clamp<Real>(basic_value_[row], range.lower, range.upper) - basic_value_[row];
  }

  // By steepest edge.
  int worst_row() {
    int worst = -1;
    Real steepest = 0;
    for (int row = 0; row < m_; ++row) {
      const Real gap = gap_of(row);
      if (!(std::abs(gap) > kTolerance)) continue;
      Real norm = 0;
      for (int k = 0; k < m_; ++k) norm += inverse_column(k)[row] * inverse_column(k)[row];
      work += 3 * m_;
      if (gap * gap / norm > steepest) steepest = gap * gap / norm, worst = row;
    }
    return worst;
  }

  void read_row(int row) {
    std::fill(pivot_row_.begin(), pivot_row_.end(), 0);
    for (int k = 0; k < m_; ++k) {
      const Real entry = inverse_column(k)[row];
      const Real multiplier = multipliers_[k] = std::abs(entry) > kZero ? entry : 0;
      if (multiplier == 0) continue;
      pivot_row_[n_ + k] = -multiplier;
      for (const Term& term : by_row_[k]) pivot_row_[term.index] += multiplier * term.factor;
      work += 4 * by_row_[k].size();
    }
    work += 16 * (n_ + m_);
  }

  // Harris's ratio test. Negative if no variables can close the gap between them.
  int choose_entering(Real gap) {
    candidates_.clear();
    Real reach = 0, ratio = INFINITY;
    for (int j = 0; j < n_ + m_; ++j) {
      const Real slope = gap > 0 ? -pivot_row_[j] : pivot_row_[j];
      if (std::abs(slope) < kSmallestPivot || is_basic_[j]) continue;
      const Real help = slope * ((slope > 0 ? ranges_[j].upper : ranges_[j].lower) - value_[j]);
      if (help <= 0) continue;
      reach += help;
      candidates_.push_back(j);
      ratio = std::min(ratio, (std::abs(cost_[j]) + kSmallestPivot) / std::abs(slope));
    }
    if (reach < std::abs(gap) - kTolerance) return -1;
    int best = -1;
    for (int j : candidates_)
      if (std::abs(cost_[j]) <= ratio * std::abs(pivot_row_[j]) + kZero &&
          (best < 0 || std::abs(pivot_row_[j]) > std::abs(pivot_row_[best])))
        best = j;
    return best;
  }

  bool pivot(int row, int entering, Real gap) {
    std::fill(column_.begin(), column_.end(), 0);
    if (entering >= n_)
      add_multiple(column_.data(), -1, inverse_column(entering - n_));
    else
      for (const Term& term : system_.columns[entering])
        add_multiple(column_.data(), static_cast<Real>(term.factor), inverse_column(term.index));
    const Real slope = column_[row];
    if (!(std::abs(slope) > kSmallestPivot / 2)) return false;

    const int leaving = basis_[row];
    const Real move = -gap / slope, dual_move = cost_[entering] / slope;
    value_[leaving] = static_cast<Real>(gap > 0 ? ranges_[leaving].lower : ranges_[leaving].upper);
    add_multiple(basic_value_.data(), -move, column_.data());
    basic_value_[row] = value_[entering] + move;
    for (int j = 0, all = n_ + m_; j < all; ++j) cost_[j] -= dual_move * pivot_row_[j];
    cost_[entering] = 0;
    cost_[leaving] = -dual_move;

    column_[row] -= 1;
    for (int k = 0; k < m_; ++k)
      if (multipliers_[k] != 0)
        add_multiple(inverse_column(k), -multipliers_[k] / slope, column_.data());
    is_basic_[leaving] = false;
    is_basic_[entering] = true;
    basis_[row] = entering;
    ++pivots_since_restart_;
    return true;
  }

  // Any whole multipliers of the rows give a valid cut; these are the ones the method suggests.
  bool prove(int sign) {
    Real largest = 0;
    for (Real multiplier : multipliers_) largest = std::max(largest, std::abs(multiplier));
    if (!(largest > 0 && std::isfinite(largest))) return false;
    cut.weights.assign(n_, 0);
    cut.budget = 0;
    for (int k = 0; k < m_; ++k) {
      if (multipliers_[k] == 0) continue;
      const std::int64_t whole = std::llround(sign * multipliers_[k] / largest * (1 << 24));
      cut.budget += whole * (whole > 0 ? system_.rows[k].upper : system_.rows[k].lower);
      for (const Term& term : by_row_[k]) cut.weights[term.index] += whole * term.factor;
    }
    std::int64_t spent = 0;
    for (int j = 0; j < n_; ++j) {
      std::int64_t& weight = cut.weights[j];
      const Range range = system_.variables[j];
      cut.budget -= weight * (weight > 0 ? range.lower : range.upper);
      spent +=
          weight * (weight > 0 ? ranges_[j].lower - range.lower : ranges_[j].upper - range.upper);
      weight = std::max<std::int64_t>(weight, 0);
    }
    work += 16 * n_;
    return spent > cut.budget;
  }
};

}  // namespace bib2aug
