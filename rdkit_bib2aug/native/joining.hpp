// The second stage of the search by parts: given the stars, every way to count out their joints.
// The stars are settled one after another, so that each soon shows whether it can have balls.
#pragma once

#include <vector>

#include "dealing.hpp"
#include "prospects.hpp"

namespace bib2aug {

constexpr int kCountsPerBranch = 128;  // a branch's index is a variable's place and its count

class Joining {
 public:
  Joining(const Census& census, const Walks& walks, Parts& parts, Balls& balls,
          const Prospects& prospects, Dealing& dealing, Cursor& cursor)
      : census_(census),
        parts_(parts),
        balls_(balls),
        prospects_(prospects),
        dealing_(dealing),
        cursor_(cursor),
        walk_blocks_(walks.blocks),
        walk_margins_((kMaxAtoms + 1) * walk_blocks_),
        ends_(census.ports.size()),
        offered_(ends_),
        star_ends_(census.stars.size()) {
    tabulate_paths();
  }

  void run(const Ranges& ranges) {
    for (int star : parts_.stars) {
      star_ends_[star] = 0;
      for (int port : census_.stars[star].distinct_ports)
        star_ends_[star] += ends_[port] = parts_.atoms[star] * census_.ports[port].count;
    }
    std::fill_n(needs_.begin(), blocks_, Need{});
    for (std::size_t lane = 0; lane < rows_.size(); ++lane) {
      const Range row = census_.system.rows[rows_[lane]];
      const int room = ranges.room(rows_[lane]);
      add_to_lane(&needs_[lane / kLanesPerBlock].room, lane % kLanesPerBlock, room);
      add_to_lane(&needs_[lane / kLanesPerBlock].lack, lane % kLanesPerBlock,
                  room - (row.upper - row.lower));
    }
    std::copy_n(prospects_.margin(), walk_blocks_, walk_margins_.begin());
    list_joints(ranges);
    if (can_be_met(0, needs_.data())) choose(0, needs_.data());
  }

 private:
  static constexpr int kMostBlocks = blocks_for(Census::kMaxRows);

  struct Joint {
    int variable, a, b, most;
  };
  // Of the paths that joints hold: how many more may come, and how many must.
  struct Need {
    Block room, lack;
  };

  const Census& census_;
  Parts& parts_;
  Balls& balls_;
  const Prospects& prospects_;
  Dealing& dealing_;
  Cursor& cursor_;
  int walk_blocks_, blocks_ = 0;
  std::vector<Margin> walk_margins_;  // by the number of stars settled
  std::vector<Joint> open_;           // in the order of their first ports
  std::vector<int> rows_;             // by lane
  Lanes paths_;                       // by joint
  std::vector<Need> needs_;           // by depth
  std::vector<int> ends_, offered_;   // by port: those still free, and what the others could take
  std::vector<int> star_ends_;
  std::vector<Deal*> deals_;  // of the settled stars
  FarPorts far_;

  void list_joints(const Ranges& ranges) {
    open_.clear();
    for (auto first = parts_.stars.begin(); first != parts_.stars.end(); ++first)
      for (int a : census_.stars[*first].distinct_ports)
        for (auto second = first; second != parts_.stars.end(); ++second)
          for (int b : census_.stars[*second].distinct_ports)
            if (const int most = ranges.of(census_.joint(a, b)).upper;
                most && (second != first || b >= a))
              open_.push_back({census_.joint(a, b), a, b, most});
  }

  void tabulate_paths() {
    const auto& columns = census_.system.columns;
    for (const Census::Joint& joint : census_.joints)
      for (const auto [row, factor] : columns[joint.variable])
        if (factor > 0 && !std::count(rows_.begin(), rows_.end(), row)) rows_.push_back(row);
    blocks_ = blocks_for(rows_.size());
    paths_.resize(columns.size() * blocks_);
    needs_.resize((kMaxAtoms + kMaxRings + 1) * blocks_);
    for (const Census::Joint& joint : census_.joints)
      for (const auto [row, factor] : columns[joint.variable])
        if (factor > 0)
          add_to_lane(&paths_[joint.variable * blocks_],
                      std::find(rows_.begin(), rows_.end(), row) - rows_.begin(), factor);
  }

  int most_of(const Joint& joint) const {
    return std::min({joint.most, ends_[joint.a] >> (joint.a == joint.b), ends_[joint.b]});
  }

  // Whether the joints from `first` on could use up every port, and supply the paths still lacking.
  bool can_be_met(std::size_t first, const Need* needs) {
    for (int star : parts_.stars)
      for (int port : census_.stars[star].distinct_ports) offered_[port] = 0;
    Block gain[kMostBlocks], sum[kMostBlocks], best[kMostBlocks];
    for (int b = 0; b < blocks_; ++b) gain[b] = -needs[b].lack;
    for (std::size_t i = first; i < open_.size();) {
      const int port = open_[i].a;
      for (int b = 0; b < blocks_; ++b) sum[b] = best[b] = Block{};
      for (; i < open_.size() && open_[i].a == port; ++i) {
        const Joint& joint = open_[i];
        const int most = most_of(joint);
        if (!most) continue;
        const Block* paths = paths_.data() + joint.variable * blocks_;
        Block overdraft{};
        for (int b = 0; b < blocks_; ++b) overdraft |= needs[b].room - paths[b];
        if (any_negative(overdraft)) continue;
        offered_[joint.a] += most, offered_[joint.b] += most;
        for (int b = 0; b < blocks_; ++b) {
          sum[b] = least(sum[b] + times(paths[b], most), Block{} + kMostInLane);
          best[b] = greatest(best[b], paths[b]);
        }
      }
      if (offered_[port] < ends_[port]) return false;
      for (int b = 0; b < blocks_; ++b) gain[b] += least(sum[b], times(best[b], ends_[port]));
    }
    for (int star : parts_.stars)
      for (int port : census_.stars[star].distinct_ports)
        if (offered_[port] < ends_[port]) return false;
    Block overdraft{};
    for (int b = 0; b < blocks_; ++b) overdraft |= gain[b];
    return !any_negative(overdraft);
  }

  void add_ends(int port, int other, int ends) {
    ends_[port] -= ends;
    star_ends_[census_.ports[port].star] -= ends;
    if (ends > 0)
      parts_.partners[port].push_back({other, ends});
    else
      parts_.partners[port].pop_back();
  }

  void add_joints(const Joint& joint, int count) {
    add_ends(joint.a, joint.b, joint.a == joint.b ? 2 * count : count);
    if (joint.a != joint.b) add_ends(joint.b, joint.a, count);
  }

  // Once a star has all its joints, its deal bounds the walks more closely than its balls did.
  bool settle_if_full(int star) {
    if (star_ends_[star]) return true;
    far_.clear();
    for (int port : census_.stars[star].distinct_ports)
      for (const auto [other, ends] : parts_.partners[port]) far_.append(ends, other);
    std::sort(far_.begin(), far_.end());
    const Margin* before = walk_margins_.data() + deals_.size() * walk_blocks_;
    const Deal& deal = *deals_.emplace_back(&balls_.deal(star, far_));
    Margin* after = walk_margins_.data() + deals_.size() * walk_blocks_;
    const int atoms = parts_.atoms[star];
    Block overdraft{};
    for (int b = 0; b < walk_blocks_; ++b) {
      after[b] = {before[b].above + times(prospects_.fewest(star)[b], atoms) - deal.fewest[b],
                  before[b].below - times(prospects_.most(star)[b], atoms) + deal.most[b]};
      overdraft |= after[b].overdraft();
    }
    return !deal.dead && !any_negative(overdraft);
  }

  // The first port with a free end takes its next kind of joint.
  void choose(std::size_t first, Need* needs) {
    if (deals_.size() == parts_.stars.size()) return dealing_.run(deals_);
    while (first < open_.size() && !ends_[open_[first].a]) ++first;
    if (first == open_.size()) return;
    const int port = open_[first].a;
    int offered = 0;
    std::size_t last = first;
    for (; last < open_.size() && open_[last].a == port; ++last) offered += ends_of(open_[last]);
    cursor_.branch([&] {
      int later = offered;
      for (std::size_t i = first; i < last && later >= ends_[port]; ++i) {
        later -= ends_of(open_[i]);
        const int lacking = ends_[port] - later, doubling = open_[i].b == port;
        for (int count = std::max(1, (lacking + doubling) >> doubling); count <= most_of(open_[i]);
             ++count)
          if (!try_joints(i, count, needs)) break;
      }
    });
  }

  int ends_of(const Joint& joint) const { return most_of(joint) << (joint.a == joint.b); }

  // False if so many break an upper bound.
  bool try_joints(std::size_t i, int count, Need* needs) {
    const Joint& joint = open_[i];
    Need* left = needs + blocks_;
    Block overdraft{};
    for (int b = 0; b < blocks_; ++b) {
      const Block paths = times(paths_[joint.variable * blocks_ + b], count);
      left[b] = {needs[b].room - paths, needs[b].lack - paths};
      overdraft |= left[b].room;
    }
    if (any_negative(overdraft)) return false;
    if (parts_.target && count != parts_.target->count_of(joint.variable)) return true;
    const int star = census_.ports[joint.a].star, other = census_.ports[joint.b].star;
    const std::size_t settled = deals_.size();
    add_joints(joint, count);
    cursor_.visit(
        i * kCountsPerBranch + count,
        [&] {
          return settle_if_full(star) && (other == star || settle_if_full(other)) &&
                 (ends_[joint.a] || can_be_met(i + 1, left));
        },
        [&] { choose(i + 1, left); });
    deals_.resize(settled);
    add_joints(joint, -count);
    return true;
  }
};

}  // namespace bib2aug
