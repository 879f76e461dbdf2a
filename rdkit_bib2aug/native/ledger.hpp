// Pruning by the census: the parts of a partial graph must fit within some solution of it.
// The simplex method is slow, so its answers are kept: proofs as cuts, solutions as witnesses.
#pragma once

#include <bitset>
#include <cstdint>
#include <memory>
#include <vector>

#include "census.hpp"

namespace bib2aug {

class Ledger {
 public:
  enum class Finding { kDead, kAlive, kUnknown };

  Ledger(const Problem& problem, const Automaton& automaton) : census_(problem, automaton) {
    if (census_.usable) start_afresh();
  }

  bool usable() const { return census_.usable; }
  std::uint64_t work() const { return past_work_ + simplex_->work; }

  // Judges by what is already known. `closed[d]` holds the closed atoms at each depth so far.
  // Frames below `intact_depth` belong to a branch that the search has left.
  Finding recall(const Graph& graph, const AtomSet* closed, int intact_depth, int depth) {
    depth_ = std::min(depth_, intact_depth);
    for (; trail_.size() > frames_[depth_].trail; trail_.pop_back()) --used_[trail_.back()];
    for (; depth_ < depth && !frames_[depth_].dead; ++depth_)
      add_frame(graph, closed[depth_], closed[depth_ + 1]);
    const Frame& frame = frames_[depth_];
    if (frame.dead) return Finding::kDead;
    const bool alive = frame.witnesses.any() || solved_[frame.key % solved_.size()] == frame.key;
    return alive ? Finding::kAlive : Finding::kUnknown;
  }

  // Settles what recall could not. False if the partial graph is dead.
  bool decide() {
    std::vector<Range>& ranges = scratch_ = census_.system.variables;
    for (int j : trail_) ranges[j].lower = std::max(ranges[j].lower, used_[j]);
    const Simplex::Answer answer = simplex_->solve(ranges);
    if (answer == Simplex::Answer::kRefuted) {
      keep_cut(simplex_->cut);
      return false;
    }
    if (answer == Simplex::Answer::kSolved) keep_witness();
    solved_[frames_[depth_].key % solved_.size()] = frames_[depth_].key;
    return true;
  }

  bool can_tighten() const { return tightening_; }

  // One step of narrowing the variables' ranges to the whole numbers that some solution reaches.
  void tighten() {
    LinearSystem& system = census_.system;
    const int count = static_cast<int>(system.variables.size());
    if (next_probe_ == 2 * count) {
      tightening_ = narrowed_;
      census_.compact();
      return start_afresh();
    }
    const int j = next_probe_ % count;
    const bool from_above = next_probe_ < count;
    Range& range = system.variables[j];
    const int value = from_above ? reached_[j].upper + 1 : reached_[j].lower - 1;
    if (value < range.lower || value > range.upper) return void(++next_probe_);
    scratch_ = system.variables;
    (from_above ? scratch_[j].lower : scratch_[j].upper) = value;
    const Simplex::Answer answer = simplex_->solve(scratch_);
    if (answer == Simplex::Answer::kSolved) return note_reached(j, value, from_above);
    ++next_probe_;
    if (answer != Simplex::Answer::kRefuted) return;
    narrowed_ = true;
    if (value == (from_above ? range.lower : range.upper)) {
      frames_[depth_ = 0].dead = hopeless_ = true;
      tightening_ = false;
    } else if (from_above) {
      range.upper = value - 1;
    } else {
      range.lower = value + 1;
    }
  }

 private:
  static constexpr int kCuts = 64, kWitnesses = 128;
  static constexpr int kFullBudget = 30000;  // every cut is scaled to this

  using Witnesses = std::bitset<kWitnesses>;
  using CutVector = std::array<std::int16_t, kCuts>;

  struct Frame {
    CutVector budgets;    // what is left of each
    Witnesses witnesses;  // those that hold all parts so far
    std::uint64_t key;    // of the multiset of parts
    std::size_t trail;
    int broad_rings;
    bool dead;
  };

  Census census_;
  std::unique_ptr<Simplex> simplex_;
  std::uint64_t past_work_ = 0;
  std::vector<Range> scratch_;

  std::vector<Frame> frames_;
  int depth_ = 0;
  std::vector<int> trail_, used_;  // the parts in order, and how many of each
  int star_of_[kMaxAtoms] = {};

  std::vector<CutVector> weights_;  // by variable
  std::vector<Range> cut_ranges_;   // the variables' ranges when the cuts were begun
  std::bitset<kCuts> has_fired_;
  unsigned kills_ = 0;
  int next_cut_ = 0;
  std::vector<std::vector<Witnesses>> holding_;  // by variable and count - 1
  int next_witness_ = 0;
  std::vector<std::uint64_t> solved_;  // keys of multisets found alive

  std::vector<Range> reached_;  // by variable: the values that solutions were seen to span
  int next_probe_ = 0;
  bool tightening_ = true, narrowed_ = false, hopeless_ = false;

  void start_afresh() {
    const std::vector<Range>& variables = cut_ranges_ = census_.system.variables;
    if (simplex_) past_work_ += simplex_->work;
    simplex_ = std::make_unique<Simplex>(census_.system);
    frames_.assign(kMaxAtoms + 1, Frame{});
    frames_[depth_ = 0].budgets.fill(kFullBudget);
    frames_[0].dead = hopeless_;
    trail_.clear();
    used_.assign(variables.size(), 0);
    weights_.assign(variables.size(), CutVector{});
    has_fired_.reset();
    solved_.assign(1 << 16, 0);
    holding_.clear();
    reached_.clear();
    for (const Range& range : variables) {
      holding_.emplace_back(range.upper);
      reached_.push_back({range.upper + 1, range.lower - 1});
    }
    next_probe_ = 0;
    narrowed_ = false;
  }

  void note_reached(int probed, int value, bool from_above) {
    for (std::size_t j = 0; j < reached_.size(); ++j) {
      const double seen = simplex_->value(static_cast<int>(j));
      reached_[j].lower = std::min(reached_[j].lower, static_cast<int>(std::ceil(seen - 0.01)));
      reached_[j].upper = std::max(reached_[j].upper, static_cast<int>(seen + 0.01));
    }
    Range& range = reached_[probed];
    if (from_above)
      range.upper = std::max(range.upper, value);
    else
      range.lower = std::min(range.lower, value);
  }

  void add_frame(const Graph& graph, AtomSet before, AtomSet after) {
    Frame& frame = frames_[depth_ + 1] = frames_[depth_];
    for (int atom : Members{after & ~before}) {
      census_.parts_of(graph, atom, before, star_of_, frame.broad_rings,
                       [&](int variable) { add_part(frame, variable); });
      before |= bit(atom);
      if (frame.dead) break;
    }
    frame.trail = trail_.size();
  }

  void add_part(Frame& frame, int j) {
    frame.dead |= j == Census::kImpossible || used_[j] >= census_.system.variables[j].upper;
    if (frame.dead) return;
    trail_.push_back(j);
    frame.key += scramble(j + 1);
    frame.witnesses &= holding_[j][used_[j]];
    if (++used_[j] <= cut_ranges_[j].lower) return;
    std::int16_t overdrawn = 0;
    const std::int16_t* __restrict weights = weights_[j].data();
    std::int16_t* __restrict budgets = frame.budgets.data();
    for (int cut = 0; cut < kCuts; ++cut) overdrawn |= budgets[cut] -= weights[cut];
    frame.dead = overdrawn < 0;
    // Finding which cut fired takes longer than the test, so a sample must do.
    if (frame.dead && ++kills_ % 16 == 0)
      has_fired_.set(std::find_if(budgets, budgets + kCuts, [](int left) { return left < 0; }) -
                     budgets);
  }

  // Takes the place of a cut that has not fired lately.
  void keep_cut(const Cut& cut) {
    for (; has_fired_[next_cut_]; next_cut_ = (next_cut_ + 1) % kCuts) has_fired_.reset(next_cut_);
    const int slot = std::exchange(next_cut_, (next_cut_ + 1) % kCuts);
    // The cut is measured from today's lower bounds, which may have risen since the others were.
    std::int64_t budget = cut.budget;
    for (std::size_t j = 0; j < weights_.size(); ++j)
      budget += cut.weights[j] * (census_.system.variables[j].lower - cut_ranges_[j].lower);
    frames_[0].dead = hopeless_ |= budget < 0;
    // Rounding the weights down keeps the cut valid.
    const double scale = (kFullBudget + 1) / (std::max<std::int64_t>(budget, 0) + 1.0) * (1 - 1e-9);
    for (std::size_t j = 0; j < weights_.size(); ++j)
      weights_[j][slot] = static_cast<std::int16_t>(
          cut.weights[j] > budget ? kFullBudget + 1 : cut.weights[j] * scale);
    for (int j : trail_) used_[j] = 0;
    int left = kFullBudget;
    for (int depth = 1; depth <= depth_; ++depth) {
      for (std::size_t i = frames_[depth - 1].trail; i < frames_[depth].trail; ++i)
        if (++used_[trail_[i]] > cut_ranges_[trail_[i]].lower) left -= weights_[trail_[i]][slot];
      frames_[depth].budgets[slot] = static_cast<std::int16_t>(std::max(left, -1));
      frames_[depth].dead |= left < 0 || hopeless_;
    }
  }

  void keep_witness() {
    const int slot = std::exchange(next_witness_, (next_witness_ + 1) % kWitnesses);
    for (std::size_t j = 0; j < holding_.size(); ++j) {
      const double count = simplex_->value(static_cast<int>(j)) + 0.01;
      for (std::size_t k = 0; k < holding_[j].size(); ++k) holding_[j][k][slot] = count >= k + 1;
    }
    for (int depth = 0; depth <= depth_; ++depth) frames_[depth].witnesses.set(slot);
  }
};

}  // namespace bib2aug
