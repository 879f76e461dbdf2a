// The search by growth: a graph grows outwards from its rarest atom, one atom's bonds at a time.
// An atom is open until it has received its bonds, to new atoms or, closing rings, to open ones.
//
// Small problems take two passes. The first grows the frame: the rings and the chains that join
// them to each other and to the root. The second hangs trees on it. That spares the many graphs
// whose last ring cannot be closed, but keeps the look-ahead blind for the whole first pass.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "cursor.hpp"
#include "embedding.hpp"
#include "lookahead.hpp"
#include "rings.hpp"
#include "root.hpp"
#include "stock.hpp"
#include "symmetry.hpp"
#include "twigs.hpp"

namespace bib2aug {

// A common root colour means many rival roots, and none can be ruled out in the first pass.
inline bool frame_first_pays(const Problem& problem) {
  const int atoms = problem.most_atoms();
  int rarest = kMaxAtoms;
  for (const Colour& colour : problem.colours)
    if (colour.lower) rarest = std::min(rarest, colour.upper);
  return problem.max_rings() > 0 && atoms <= 16 && 4 * rarest <= atoms;
}

class Growth {
 public:
  std::function<void(const Graph&)> emit;
  std::function<void(std::uint64_t)> add_count;  // if set, graphs may be counted and not emitted

  // Given a target, no other graph is grown.
  Growth(const Problem& problem, const Automaton& automaton, Cursor& cursor, Effort effort,
         const Graph* target = nullptr)
      : problem_(problem),
        automaton_(automaton),
        cursor_(cursor),
        target_(target),
        tally_(automaton),
        stock_(problem),
        rings_(problem),
        lookahead_(problem, automaton, effort),
        frame_first_(frame_first_pays(problem)),
        counts_twigs_(Twigs::can_count(problem, automaton)) {
    for (int step = 0; step < problem.colour_count() * kMaxOrder; ++step)
      if (order_of(step) < stock_.valence(colour_of(step))) frame_steps_ |= bit(step);
  }

  void run() {
    if (automaton_.contradictory) return;
    cursor_.branch([&] {
      for (int choice = 0; choice < stock_.root_choices(); ++choice)
        cursor_.visit(choice, [&] { plant(stock_.fill(choice)); });
    });
  }

 private:
  // One atom receiving its bonds.
  struct Turn {
    const Round& round;
    int atom;
    int depth;            // turns taken before, not counting those of the frame
    int fixed_hydrogens;  // on the atoms that had their turn before
    AtomSet waiting;      // the rest of the orbit
    AtomSet twins;        // fresh atoms that are twins of the one before them
    std::uint32_t branch = 0;
  };

  const Problem& problem_;
  const Automaton& automaton_;
  Cursor& cursor_;
  const Graph* target_;
  Graph graph_;
  Tally tally_;
  Stock stock_;
  Rings rings_;
  Symmetry symmetry_;
  Lookahead lookahead_;
  std::unique_ptr<Twigs> twigs_;  // made when first needed, since its tables take time
  bool frame_first_, counts_twigs_;
  StepSet frame_steps_ = 0;  // those that do not end a chain

  bool framing_ = false;              // whether this is the first of two passes
  AtomSet resting_ = 0;               // frame atoms that will open again in the second
  int spare_[kMaxAtoms] = {};         // valence not yet used
  StepSet may_take_[kMaxAtoms] = {};  // steps that no banned path through the first bond rules out
  AtomSet rivals_ = 0;                // atoms that may yet prove a better root
  int unsaturation_ = 0;              // bond orders beyond those of a tree of single bonds

  void plant(int colour) {
    graph_.size = 0;
    graph_.add_atom(colour);
    stock_.take(colour);
    spare_[kRoot] = problem_.colours[colour].valence;
    may_take_[kRoot] = ~StepSet{0};
    framing_ = frame_first_;
    if (lookahead_.can_start({graph_, tally_, stock_, rings_, bit(kRoot), 0}))
      start_round(bit(kRoot), Group{}, 0, 0, 0);
  }

  // `top` is where the free part of the tally's stack begins.
  void start_round(AtomSet open, Group group, int depth, int fixed_hydrogens, int top) {
    AtomSet orbit = group.trivial() ? 0 : symmetry_.first_orbit(group, open);
    if (!orbit && stock_.left() && stock_.left() <= Twigs::kMostAtoms && !rings_.may_close()) {
      if (counts_twigs_ && may_go_unseen()) return count_twigs(open);
      if (stock_.left() == 1) return place_last_atom(open, top);
    }
    if (!orbit) orbit = bit(frame_first_ ? lowest(open) : tightest(open));
    const Round round{group, orbit, open | resting_, graph_.size};
    start_turn(open, round, orbit, depth, fixed_hydrogens, top);
  }

  // With no rival for the root, graphs that are only counted need not be built.
  bool may_go_unseen() const {
    return add_count && cursor_.owns_subtree() && !rivals_ && !stock_.left(graph_[kRoot].colour) &&
           stock_.needed() == stock_.left() && rings_.are_wanted();
  }

  void count_twigs(AtomSet open) {
    if (!twigs_) twigs_ = std::make_unique<Twigs>(problem_, automaton_, stock_);
    add_count(twigs_->count(graph_, tally_, open, may_take_, hydrogens()));
  }

  // Most nodes are down here, so the open atoms share one turn rather than take one each.
  void place_last_atom(AtomSet open, int top) {
    const Round round{Group{}, 0, open, graph_.size};
    const bool unseen = may_go_unseen();
    cursor_.branch([&] {
      Turn turn{round, kRoot, 0, 0, 0, 0};
      end_turn(turn, 0, top);
      for (int atom : Members{open}) {
        turn.atom = atom;
        if (!leaf_steps(atom, may_take_[atom])) continue;
        const Tally::Fan fan = tally_.fan(graph_, atom, top);
        if (unseen)
          count_last_leaves(atom, fan);
        else
          add_leaves(turn, 0, fan);
      }
    });
  }

  // For bounds that are beyond the limits of `Twigs`.
  void count_last_leaves(int atom, Tally::Fan fan) {
    std::uint64_t count = 0;
    for (int step : Members{leaf_steps(atom, fan.allowed)}) {
      const int more = stock_.valence(colour_of(step)) - 2 * order_of(step);
      const bool fits = tally_.add_leaf(fan, step);
      count += all_hold(fits, tally_.meets_lower_bounds(),
                        problem_.allows_hydrogens(hydrogens() + more));
      tally_.remove_leaf(fan, step);
    }
    add_count(count);
  }

  // Any choice is correct. The atom with the fewest options shows a dead end soonest.
  int tightest(AtomSet open) const {
    int best = 1 << 30;
    for (int atom : Members{open}) {
      const int crowding = atom == kRoot ? 0 : graph_[graph_[atom].links[0].atom].degree;
      const int options = size_of(may_take_[atom] & steps_within(spare_[atom])) * spare_[atom];
      best = std::min(best, (4 * options + kMaxValence - crowding) * kMaxAtoms + atom);
    }
    return best % kMaxAtoms;
  }

  void start_turn(AtomSet open, const Round& round, AtomSet waiting, int depth, int fixed_hydrogens,
                  int top) {
    const int atom = lowest(waiting);
    AtomSet twins = 0;
    for (int fresh = round.first_fresh + 1; fresh < graph_.size; ++fresh)
      if (are_twins(graph_[fresh - 1], graph_[fresh])) twins |= bit(fresh);
    open &= ~bit(atom);
    cursor_.branch([&] {
      Turn turn{round, atom, depth, fixed_hydrogens, waiting & ~bit(atom), twins};
      close_rings(turn, open, open, top);
    });
  }

  // Tries every set of bonds to the open atoms in `partners`, and every set of leaves with each.
  void close_rings(Turn& turn, AtomSet open, AtomSet partners, int top) {
    const int atom = turn.atom;
    if (leaf_steps(atom, may_take_[atom]) && may_add_leaf(atom, open))
      end_turn_or_add_leaves(turn, open, tally_.fan(graph_, atom, top));
    else
      end_turn(turn, open, top);
    if (!rings_.may_close() || !spare_[atom]) return;
    for (int partner : Members{partners}) {
      partners &= ~bit(partner);
      if (!rings_.may_close(atom, partner) || cursor_.stopped()) continue;
      int most = std::min({kMaxOrder, spare_[atom], spare_[partner]});
      if (turn.twins & bit(partner)) most = std::min(most, graph_.order(atom, partner - 1));
      const StepSet orders = may_take_[atom] >> step_of(graph_[partner].colour, 1) &
                             may_take_[partner] >> step_of(graph_[atom].colour, 1);
      for (int extra : Members{orders & bits_below(most)}) {
        const int order = extra + 1;
        int above = top;
        if (tally_.add_ring_bond(graph_, atom, partner, order, above)) {
          graph_.add_bond(atom, partner, order);
          spend(atom, partner, order);
          rings_.close(atom, partner);
          if (rings_.size_may_stand(graph_, atom, partner))
            close_rings(turn, spare_[partner] ? open : open & ~bit(partner), partners, above);
          rings_.reopen();
          spend(atom, partner, -order);
          graph_.remove_bond(atom, partner, order);
        }
        tally_.remove_ring_bond(top, above);
      }
    }
  }

  void spend(int a, int b, int order) {
    spare_[a] -= order;
    spare_[b] -= order;
    unsaturation_ += order;
  }

  StepSet leaf_steps(int atom, StepSet allowed) const {
    return allowed & stock_.steps() & steps_within(spare_[atom]) &
           (framing_ ? frame_steps_ : ~0ULL);
  }

  // False if any leaf would leave the rings impossible to close.
  bool may_add_leaf(int atom, AtomSet open) {
    if (!rings_.may_close()) return true;
    if (framing_ && loose_ends(open) >= 2 * rings_.left()) return false;
    rings_.attach(atom, graph_.size);
    return (stock_.left() > 1 && spare_[atom] > 1) ||
           rings_.can_be_closed(open | bit(graph_.size), stock_.left() - 1);
  }

  // Each of these needs one end of a ring closure to become part of the frame.
  int loose_ends(AtomSet open) const {
    int count = 0;
    for (int atom : Members{open}) count += graph_[atom].degree == 1;
    return count;
  }

  // Small stars go first, which reaches results soonest; but the root's star caps all others.
  void end_turn_or_add_leaves(Turn& turn, AtomSet open, Tally::Fan fan) {
    if (turn.atom != kRoot) end_turn(turn, open, fan.last);
    add_leaves(turn, open, fan);
    if (turn.atom == kRoot) end_turn(turn, open, fan.last);
  }

  // Leaves are added in the order of their steps, so each multiset comes once.
  void add_leaves(Turn& turn, AtomSet open, Tally::Fan fan) {
    const int atom = turn.atom, leaf = graph_.size, own_colour = graph_[atom].colour;
    const AtomSet rivals = rivals_;
    rings_.attach(atom, leaf);
    for (int step : Members{leaf_steps(atom, fan.allowed)}) {
      if (cursor_.stopped()) break;
      if (tally_.add_leaf(fan, step)) {
        const int colour = colour_of(step), order = order_of(step);
        stock_.take(colour);
        graph_.add_leaf(atom, colour, order);
        spare_[atom] -= order;
        spare_[leaf] = stock_.valence(colour) - order;
        unsaturation_ += order - 1;
        may_take_[leaf] = automaton_.allowed_after(own_colour, step);
        rivals_ = rivals | AtomSet{colour == graph_[kRoot].colour} << leaf;
        const AtomSet wider_open = open | AtomSet{spare_[leaf] > 0} << leaf;
        if (spare_[atom] && stock_.left() && may_add_leaf(atom, wider_open)) {
          Tally::Fan wider = tally_.widened(fan, automaton_.next(own_colour, step));
          wider.allowed &= ~(bit(step) - 1);
          end_turn_or_add_leaves(turn, wider_open, wider);
        } else {
          end_turn(turn, wider_open, fan.last);
        }
        unsaturation_ -= order - 1;
        spare_[atom] += order;
        graph_.remove_leaf(atom, order);
        stock_.put_back(colour);
      }
      tally_.remove_leaf(fan, step);
    }
    rivals_ = rivals;
  }

  void end_turn(Turn& turn, AtomSet open, int top) {
    if (framing_) {
      end_frame_turn(turn, open, top);
    } else if (!open || (!stock_.left() && !rings_.may_close())) {
      if (is_result()) finish(turn);
    } else if (const int fixed = turn.fixed_hydrogens + spare_[turn.atom];
               rings_.can_be_closed(open, stock_.left()) && hydrogens_may_fit(fixed, open)) {
      go_on(turn, open, turn.depth + 1, fixed, top);
    }
  }

  void end_frame_turn(Turn& turn, AtomSet open, int top) {
    const bool dangles = turn.atom != kRoot && graph_[turn.atom].degree < 2;
    if (dangles || loose_ends(open) > 2 * rings_.left() || !hydrogens_may_fit(0, 0)) return;
    const AtomSet resting = resting_;
    if (spare_[turn.atom]) resting_ |= bit(turn.atom);
    if (open && rings_.may_close()) {
      if (rings_.can_be_closed(open, stock_.left())) go_on(turn, open, 0, 0, top);
    } else if (rings_.are_wanted()) {
      start_second_pass(turn, open | resting_, top);
    }
    resting_ = resting;
  }

  void start_second_pass(Turn& turn, AtomSet open, int top) {
    const AtomSet waiting = std::exchange(turn.waiting, 0);
    framing_ = false;
    resting_ = 0;
    rings_.seal();
    if (open && stock_.left())
      go_on(turn, open, 1, 0, top);
    else
      end_turn(turn, 0, top);
    rings_.unseal();
    framing_ = true;
    turn.waiting = waiting;
  }

  bool hydrogens_may_fit(int fixed, AtomSet open) const {
    const int most = stock_.most_hydrogens() - 2 * (unsaturation_ + rings_.needed());
    if (most < std::max(problem_.min_hydrogens, fixed)) return false;
    if (problem_.max_hydrogens == kUnbounded) return true;
    // Each open atom's branch ends in a hydrogen, a ring closure, or an atom that one bond fills.
    int ends = size_of(open) - 2 * rings_.left();
    for (int colour = 0; colour < problem_.colour_count(); ++colour)
      if (stock_.valence(colour) <= problem_.max_bond_order) ends -= stock_.left(colour);
    return fixed + std::max(ends, 0) <= problem_.max_hydrogens;
  }

  bool is_result() const {
    if (stock_.needed() || !rings_.are_wanted() || !tally_.meets_lower_bounds()) return false;
    return problem_.allows_hydrogens(hydrogens());
  }

  int hydrogens() const { return stock_.hydrogens() - 2 * unsaturation_; }

  void finish(Turn& turn) {
    Group group;
    AtomSet rivals = rivals_;
    cursor_.visit(
        turn.branch++, [&] { return is_first_of_its_kind(turn, 0, group, rivals); },
        [&] { emit(graph_); });
  }

  void go_on(Turn& turn, AtomSet open, int depth, int fixed_hydrogens, int top) {
    Group group;
    AtomSet rivals = rivals_;
    cursor_.visit(
        turn.branch++,
        [&] {
          if (!is_first_of_its_kind(turn, open, group, rivals)) return false;
          if (framing_) return true;
          lookahead_.note(depth, graph_.all() & ~open);
          return cursor_.retracing() ||
                 lookahead_.can_finish({graph_, tally_, stock_, rings_, open, depth});
        },
        [&] {
          const std::uint64_t nodes = cursor_.nodes;
          std::swap(rivals, rivals_);
          if (turn.waiting & open)
            start_turn(open, turn.round, turn.waiting & open, depth, fixed_hydrogens, top);
          else
            start_round(open, group, depth, fixed_hydrogens, top);
          rivals_ = rivals;
          if (cursor_.owns_subtree() && !framing_)
            lookahead_.note_subtree(stock_.left(), cursor_.nodes - nodes);
        });
  }

  // Rejects every way of reaching a graph but one: by its root, then by the round's symmetries.
  bool is_first_of_its_kind(const Turn& turn, AtomSet open, Group& group, AtomSet& rivals) {
    const AtomSet unsettled = open | resting_;
    if (rivals && !root_holds(graph_, rivals, unsettled)) return false;
    if (target_ && !Embedding(graph_, unsettled, *target_).exists()) return false;
    const Round& round = turn.round;
    cursor_.burn(round.group.last - round.group.first);
    const AtomSet waiting = turn.waiting & open;
    if (!waiting) return symmetry_.settle(graph_, round, unsettled, group);
    return symmetry_.may_be_greatest(graph_, round, round.orbit & bits_below(lowest(waiting)));
  }
};

}  // namespace bib2aug
