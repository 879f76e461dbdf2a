// The third stage of the search by parts: given the stars and joints, every choice of small rings
// and balls that makes the right numbers of paths of four bonds.
#pragma once

#include <vector>

#include "assembly.hpp"
#include "dead_ends.hpp"

namespace bib2aug {

class Dealing {
 public:
  Dealing(const Census& census, const Walks& walks, const Parts& parts, Balls& balls,
          SmallRings& small_rings, Assembly& assembly, Cursor& cursor)
      : census_(census),
        walks_(walks),
        parts_(parts),
        balls_(balls),
        small_rings_(small_rings),
        assembly_(assembly),
        cursor_(cursor),
        blocks_(walks.blocks),
        margins_(kMostLevels * blocks_),
        triangle_excuse_(blocks_),
        dead_ends_(blocks_),
        triangles_on_(census.system.variables.size()) {
    kit_.any_squares = !blocks_;
  }

  void run(const std::vector<Deal*>& deals) {
    balls_.note_joints_complete();
    // Deals can be forgotten only between runs of the search.
    if (balls_.is_full() && !cursor_.listing()) cursor_.pause();
    Margin* margin = margins_.data();
    for (int b = 0; b < blocks_; ++b) {
      margin[b] = {walks_.upper[b], -walks_.lower[b]};
      for (const Deal* deal : deals)
        margin[b].above -= deal->fewest[b], margin[b].below += deal->most[b];
    }
    kit_.rings = parts_.rings;
    kit_.target = parts_.target;
    most_squares_ = small_rings_.most_squares(parts_);
    const int triangles = parts_.triangle_count();
    list_triangles(triangles);
    if (!may_fit(margin, triangles, most_squares_)) return;
    deals_ = deals;
    // Few choices go first, so that the many are tried against narrow margins.
    std::sort(deals_.begin(), deals_.end(), [](const Deal* a, const Deal* b) {
      return std::make_pair(a->subsets, a->star) < std::make_pair(b->subsets, b->star);
    });
    dead_ends_.forget();
    choose_triangles(0, triangles, 0, margin);
  }

 private:
  static constexpr int kMostLevels = 2 * kMaxAtoms;

  const Census& census_;
  const Walks& walks_;
  const Parts& parts_;
  Balls& balls_;
  SmallRings& small_rings_;
  Assembly& assembly_;
  Cursor& cursor_;
  int blocks_;
  std::vector<Margin> margins_;  // by depth
  Lanes triangle_excuse_;        // the most that one of them excuses
  DeadEnds dead_ends_;
  std::vector<Deal*> deals_;
  std::vector<const SmallRing*> triangles_;
  std::vector<int> triangles_left_;  // by kind
  std::vector<int> triangles_on_;    // by joint
  int most_squares_ = 0;
  Kit kit_;
  std::uint64_t reprieves_ = 0;  // branches that the margins did not end

  void list_triangles(int count) {
    triangles_left_ = parts_.triangles;
    triangles_.clear();
    std::fill(triangle_excuse_.begin(), triangle_excuse_.end(), Block{});
    if (!count) return;
    small_rings_.for_each_triangle(parts_, [&](const SmallRing& triangle) {
      triangles_.push_back(&triangle);
      for (int b = 0; b < blocks_; ++b)
        triangle_excuse_[b] = greatest(triangle_excuse_[b], triangle.walks[b]);
    });
  }

  // Whether the bounds can still be met, with at most so many small rings to come.
  bool may_fit(const Margin* margin, int triangles, int squares) const {
    Block overdraft{};
    for (int b = 0; b < blocks_; ++b)
      overdraft |= margin[b].below | (margin[b].above + times(triangle_excuse_[b], triangles) +
                                      times(small_rings_.square_excuse[b], squares));
    return !any_negative(overdraft);
  }

  bool is_wanted(const SmallRing& ring) const {
    return !kit_.target || kit_.target->count_of(ring) >
                               std::count(kit_.small_rings.begin(), kit_.small_rings.end(), &ring);
  }

  Margin* excuse(Margin* margin, const SmallRing& ring) const {
    Margin* next = margin + blocks_;
    for (int b = 0; b < blocks_; ++b)
      next[b] = {margin[b].above + ring.walks[b], margin[b].below - ring.walks[b]};
    return next;
  }

  // Two triangles on one bond make a square. With four, a square can be made from both diagonals.
  int fewest_squares(int pairs_on_one_bond) const {
    return parts_.triangle_count() < 4 ? pairs_on_one_bond : (pairs_on_one_bond + 1) / 2;
  }

  void choose_triangles(std::size_t first, int left, int pairs, Margin* margin) {
    if (!left) return choose_squares(0, 0, kit_.any_squares ? 0 : fewest_squares(pairs), margin);
    cursor_.branch([&] {
      for (std::size_t i = first; i < triangles_.size(); ++i) {
        const SmallRing& triangle = *triangles_[i];
        if (!triangles_left_[triangle.kind] || !is_wanted(triangle)) continue;
        Margin* next = excuse(margin, triangle);
        if (!may_fit(next, left - 1, most_squares_)) continue;
        int more_pairs = pairs;
        bool fits = true;
        for (int k = 0; k < 3; ++k) {
          const int a = triangle.ports.out[k], b = triangle.ports.in[(k + 1) % 3];
          const int sharing = triangles_on_[census_.joint(a, b)]++ / parts_.joints(a, b);
          fits &= sharing < small_rings_.most_triangles_on(a, b);
          more_pairs += sharing;
        }
        if (fits && fewest_squares(more_pairs) <= most_squares_) {
          --triangles_left_[triangle.kind];
          kit_.small_rings.push_back(&triangle);
          cursor_.visit(i, [&] { choose_triangles(i, left - 1, more_pairs, next); });
          kit_.small_rings.pop_back();
          ++triangles_left_[triangle.kind];
        }
        for (int k = 0; k < 3; ++k)
          --triangles_on_[census_.joint(triangle.ports.out[k], triangle.ports.in[(k + 1) % 3])];
      }
    });
  }

  void choose_squares(std::size_t first, int count, int fewest, Margin* margin) {
    cursor_.branch([&] {
      if (count >= fewest && may_fit(margin, 0, 0))
        cursor_.visit(0, [&] { choose_balls(0, *deals_[0], 0, margin); });
      for (std::size_t i = first; count < most_squares_ && i < small_rings_.squares.size(); ++i) {
        const SmallRing& square = small_rings_.squares[i];
        Margin* next = excuse(margin, square);
        if (!may_fit(next, 0, most_squares_ - count - 1) || !is_wanted(square)) continue;
        kit_.small_rings.push_back(&square);
        cursor_.visit(i + 1, [&] { choose_squares(i, count + 1, fewest, next); });
        kit_.small_rings.pop_back();
      }
    });
  }

  // Whether the balls just chosen for a star offer the corners that the triangles need of it.
  bool has_corners(int star) const {
    for (const SmallRing* ring : kit_.small_rings) {
      const PortRing& ports = ring->ports;
      for (int k = 0; ports.size == 3 && k < 3; ++k) {
        if (census_.ports[ports.in[k]].star != star) continue;
        const int in = census_.side(ports.in[k], ports.out[(k + 2) % 3]);
        const int out = census_.side(ports.out[k], ports.in[(k + 1) % 3]);
        if (std::none_of(kit_.balls.end() - parts_.atoms[star], kit_.balls.end(),
                         [&](const Ball* ball) {
                           return ball->count(in) > (in == out) && ball->count(out);
                         }))
          return false;
      }
    }
    return true;
  }

  // The balls of a star are chosen in the order of their ranks, so each multiset comes once.
  void choose_balls(std::size_t index, Deal& deal, std::uint64_t least_rank, Margin* margin) {
    if (deal.done() && !has_corners(deal.star)) return void(++reprieves_);
    if (deal.done() && index + 1 < deals_.size())
      return choose_balls(index + 1, *deals_[index + 1], 0, margin);
    if (deal.done()) {
      ++reprieves_;
      return assembly_.run(kit_);
    }
    const std::vector<Deal::Choice>& choices = balls_.choices(deal);
    if (choices.size() < 2) return try_balls(index, deal, least_rank, margin);
    const DeadEnds::Point point{&deal, least_rank <= choices[0].ball->rank ? 0 : least_rank,
                                margin};
    const std::size_t slot = dead_ends_.slot_of(point);
    if (dead_ends_.holds(slot, point)) return;
    const std::uint64_t before = reprieves_;
    try_balls(index, deal, least_rank, margin);
    if (reprieves_ == before && cursor_.owns_subtree() && !cursor_.stopped())
      dead_ends_.add(slot, point);
  }

  void try_balls(std::size_t index, const Deal& deal, std::uint64_t least_rank, Margin* margin) {
    Margin* next = margin + blocks_;
    cursor_.branch([&] {
      for (std::size_t i = 0; i < deal.choices.size(); ++i) {
        const Ball& ball = *deal.choices[i].ball;
        Deal& rest = *deal.choices[i].rest;
        if (ball.rank < least_rank || (kit_.target && !kit_.target->atoms_with(ball))) continue;
        Block overdraft{};
        for (int b = 0; b < blocks_; ++b) {
          next[b] = {margin[b].above + deal.fewest[b] - ball.walks[b] - rest.fewest[b],
                     margin[b].below - deal.most[b] + ball.walks[b] + rest.most[b]};
          overdraft |= next[b].overdraft();
        }
        if (any_negative(overdraft)) continue;
        kit_.balls.push_back(&ball);
        cursor_.visit(i, [&] { choose_balls(index, rest, ball.rank, next); });
        kit_.balls.pop_back();
      }
    });
  }
};

}  // namespace bib2aug
