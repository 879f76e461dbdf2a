// The last stage of the search by parts: every graph that can be put together from a kit, once.
// Whatever fits the sockets and has the kit's small rings has the right paths of up to 4 bonds.
#pragma once

#include <functional>
#include <optional>

#include "blueprint.hpp"
#include "cursor.hpp"
#include "embedding.hpp"
#include "numbering.hpp"
#include "ring_orders.hpp"
#include "rings.hpp"
#include "tally.hpp"

namespace bib2aug {

class Assembly {
 public:
  Assembly(const Problem& problem, const Automaton& automaton, const Blueprint& blueprint,
           Cursor& cursor, const std::function<void(const Graph&)>& emit)
      : automaton_(automaton),
        census_(blueprint.census),
        cursor_(cursor),
        emit_(emit),
        bench_(census_),
        orders_(census_, bench_, graph_),
        rings_(problem) {
    if (blueprint.bounds_longer_paths) tally_.emplace(automaton);
  }

  void run(const Kit& kit) {
    kit_ = &kit;
    cursor_.burn(kNodesPerKit);
    bench_.lay_out(kit);
    if (!bench_.can_reach(bit(0), bench_.all() & ~bit(0))) return;
    const ChanceSet chances = orders_.begin(kit);
    if (!orders_.can_be_met(chances)) return;
    graph_.size = 0;
    for (int atom = 0; atom < bench_.size; ++atom)
      graph_.add_atom(census_.stars[bench_.star_of[atom]].colour);
    for (int atom = 0; atom < bench_.size; ++atom)
      for (int step : census_.stars[bench_.star_of[atom]].steps)
        if (census_.is_tip(step)) graph_.add_leaf(atom, colour_of(step), order_of(step));
    const AtomSet next = (bench_.eldest & ~bit(0)) | bench_.younger(0);
    start_turn({bit(0), bit(0), next, chances, kit.rings, kit.rings, bench_.younger(0) != 0});
  }

 private:
  static constexpr int kNodesPerKit = 32;  // what laying one out costs

  struct Stage {
    AtomSet placed, open;
    AtomSet next;  // of each ball, the first atom not yet placed
    ChanceSet chances;
    int rings_left;
    int tight_rings;    // the closures, made or not, that may lie in a small ring
    bool has_twins;     // whether there is another way to number the graph
    int tally_top = 0;  // where the free part of the tally's stack begins
  };

  const Automaton& automaton_;
  const Census& census_;
  Cursor& cursor_;
  const std::function<void(const Graph&)>& emit_;
  const Kit* kit_ = nullptr;
  Bench bench_;
  Graph graph_;
  RingOrders orders_;
  Rings rings_;
  // Kept only if longer paths are bounded. It lacks those within one star, so it can only prune.
  std::optional<Tally> tally_;

  void start_turn(const Stage& stage) {
    if (stage.open) return fill(stage, lowest(stage.open), 0, ~AtomSet{0}, 0);
    if (stage.placed == bench_.all() && !orders_.outstanding && rings_.are_wanted() &&
        (!stage.has_twins || Numbering(bench_).is_least()) &&
        (!tally_ || meets_path_bounds(automaton_, graph_)))
      emit_(graph_);
  }

  bool leads_to_target(AtomSet open) const {
    Embedding embedding(graph_, open, kit_->target->graph);
    for (int atom = 0; atom < bench_.size; ++atom)
      embedding.allowed[atom] = kit_->target->atoms_with(*bench_[atom].ball);
    return embedding.exists();
  }

  // A socket takes its partners in ascending order. `twin` is the next atom like its last one.
  void fill(const Stage& stage, int atom, int socket, AtomSet later, AtomSet twin) {
    const Bench::Place& place = bench_[atom];
    if (!place.spare) return start_turn(stage);
    for (; !place.left[socket]; ++socket) later = ~AtomSet{0}, twin = 0;
    const AtomSet partners = bench_.offers(atom, socket) & later & ~graph_[atom].adjacent &
                             (stage.next | (stage.rings_left ? stage.open : 0));
    cursor_.branch([&] {
      for (int partner : Members{partners})
        if (tally_)
          bond_within_bounds(stage, atom, socket, partner, twin);
        else
          bond(stage, atom, socket, partner, twin);
    });
  }

  void bond_within_bounds(Stage stage, int atom, int socket, int partner, AtomSet twin) {
    const int top = stage.tally_top, order = bench_[atom].sockets[socket].order;
    if (tally_->add_ring_bond(graph_, atom, partner, order, stage.tally_top))
      bond(stage, atom, socket, partner, twin);
    tally_->remove_ring_bond(top, stage.tally_top);
  }

  void bond(Stage stage, int atom, int socket, int partner, AtomSet twin) {
    const Socket& kind = bench_[atom].sockets[socket];
    const int facing = bench_.socket_facing(partner, kind);
    const bool closes = stage.placed & bit(partner);
    if (closes && !rings_.may_close(atom, partner)) return;
    bench_.plug(atom, socket, partner);
    bench_.plug(partner, facing, atom);
    graph_.add_bond(atom, partner, kind.order);
    stage.open &= ~(bit(atom) | bit(partner));
    for (int end : {atom, partner}) stage.open |= AtomSet{bench_[end].spare > 0} << end;
    bool fits = true;
    if (closes) {
      --stage.rings_left;
      rings_.close(atom, partner);
      if (orders_.outstanding)
        stage.tight_rings -= !orders_.may_be_in_small_ring(atom, partner, stage.chances);
      fits = orders_.book(atom, partner, 1) && rings_.size_may_stand(graph_, atom, partner) &&
             (stage.rings_left || !orders_.outstanding) &&
             static_cast<int>(kit_->small_rings.size()) <= kMostSmallRings[stage.tight_rings];
    } else {
      stage.placed |= bit(partner);
      stage.next ^= bit(partner) | bench_.younger(partner);
      stage.has_twins |= twin & bit(partner) && bench_[partner].spare;
      rings_.attach(atom, partner);
    }
    if (fits && orders_.outstanding) {
      const ChanceSet lost =
          stage.chances & (orders_.lost(atom, socket) | orders_.lost(partner, facing));
      fits = !lost || orders_.can_be_met(stage.chances &= ~lost);
    }
    if (fits && (!kit_->target || leads_to_target(stage.open)))
      cursor_.visit(partner, [&] {
        fill(stage, atom, socket, ~bits_below(partner + 1), closes ? 0 : bench_.younger(partner));
      });
    if (closes) {
      orders_.book(atom, partner, -1);
      rings_.reopen();
    }
    graph_.remove_bond(atom, partner, kind.order);
    bench_.unplug(partner, facing, atom);
    bench_.unplug(atom, socket, partner);
  }
};

}  // namespace bib2aug
