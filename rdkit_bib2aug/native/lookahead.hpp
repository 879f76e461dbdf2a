// Spots partial graphs that cannot be finished, and decides where that is worth the time.
// Whatever it decides changes the speed only: never the results, nor their order.
#pragma once

#include <memory>

#include "ledger.hpp"
#include "reach.hpp"
#include "rings.hpp"

namespace bib2aug {

// What the look-ahead is told about a node of the search.
struct Outlook {
  const Graph& graph;
  const Tally& tally;
  const Stock& stock;
  const Rings& rings;
  AtomSet open;
  int depth;
};

enum class Effort {
  kNone,
  kSteady,    // no learning, so the same nodes are always pruned
  kAdaptive,  // each test where it has been paying
  kFull,      // every test at every node
};

class Lookahead {
 public:
  Lookahead(const Problem& problem, const Automaton& automaton, Effort effort)
      : problem_(problem),
        automaton_(automaton),
        effort_(problem.bounds_paths() ? effort : Effort::kNone),
        reach_(problem, automaton) {}

  // Every node on the way down must be noted, whether it is tested or not.
  void note(int depth, AtomSet closed) {
    closed_[depth] = closed;
    intact_depth_ = std::min(intact_depth_, depth - 1);
  }

  void note_subtree(int atoms_left, std::uint64_t nodes) {
    ++levels_[atoms_left].subtrees;
    levels_[atoms_left].nodes_below += nodes;
  }

  // Catches bounds that are plainly out of reach, before any first pass runs blind.
  bool can_start(const Outlook& root) { return effort_ == Effort::kNone || passes_reach(root); }

  bool can_finish(const Outlook& node) {
    if (effort_ == Effort::kNone) return true;
    if (effort_ == Effort::kSteady) return passes_reach(node);
    Level& level = levels_[node.stock.left()];
    if (--until_review_ < 0) review();
    auto finding = Ledger::Finding::kAlive;
    if (ledger_ && level.ledger.is_due()) {
      finding = ledger_->recall(node.graph, closed_, intact_depth_, node.depth);
      intact_depth_ = node.depth;
      if (finding == Ledger::Finding::kDead) {
        credit_ += kCreditPerKill;
        return level.ledger.kill();
      }
    }
    if (level.reach.is_due() && !passes_reach(node)) return level.reach.kill();
    // Equal shares mean that the few shallow nodes are all solved, and the many deep ones sampled.
    if (finding != Ledger::Finding::kUnknown || level.simplex_work > credit_ / kShares) return true;
    const std::uint64_t before = ledger_->work();
    const bool alive = ledger_->decide();
    level.simplex_work += ledger_->work() - before;
    return alive || level.ledger.kill();
  }

 private:
  // Credit is in the simplex method's units of work, of which a plain node costs about 200.
  static constexpr std::uint64_t kFirstCredit = 5'000'000, kCreditPerNode = 20,
                                 kCreditPerKill = 150;
  static constexpr std::uint64_t kShares = 16;
  static constexpr int kNodesBeforeLedger = 10'000, kNodesPerReview = 256;
  static constexpr double kLedgerCost = 0.7, kReachCost = 2;  // in plain nodes

  // A test that is switched off is still tried now and then, in case it has begun to pay.
  struct Gate {
    float tries = 0, kills = 0;
    int skip = 0, skipped = 0;

    bool is_due() {
      if (skipped++ < skip) return false;
      skipped = 0;
      ++tries;
      return true;
    }
    bool kill() {
      ++kills;
      return false;
    }
    void review(double nodes_saved, double cost) {
      if (tries < 64) return;
      skip = kills * nodes_saved > tries * cost ? 0 : 63;
      tries *= 0.9f, kills *= 0.9f;
    }
  };

  // Nodes with the same number of atoms left.
  struct Level {
    Gate ledger, reach;
    std::uint64_t subtrees = 0, nodes_below = 0, simplex_work = 0;
  };

  const Problem& problem_;
  const Automaton& automaton_;
  Effort effort_;
  Reach reach_;
  std::unique_ptr<Ledger> ledger_;
  bool ledger_tried_ = false;
  Level levels_[kMaxAtoms];
  AtomSet closed_[kMaxAtoms + 1] = {};  // by depth
  int intact_depth_ = 0;                // the ledger has seen the current branch down to here
  int until_review_ = 0;
  std::uint64_t nodes_ = 0, credit_ = 0, tightening_work_ = 0;

  bool passes_reach(const Outlook& node) {
    return reach_.can_meet_lower_bounds(node.graph, node.open, node.stock, node.rings.may_close(),
                                        node.tally);
  }

  void review() {
    const bool full = effort_ == Effort::kFull;
    until_review_ = full ? 0 : kNodesPerReview;
    nodes_ += kNodesPerReview;
    credit_ += full ? bit(24) : kCreditPerNode * kNodesPerReview;
    if (!ledger_tried_ && (full || nodes_ > kNodesBeforeLedger)) {
      ledger_tried_ = true;
      credit_ += kFirstCredit;
      ledger_ = std::make_unique<Ledger>(problem_, automaton_);
      if (!ledger_->usable()) ledger_.reset();
    }
    while (ledger_ && ledger_->can_tighten() && tightening_work_ < credit_) {
      const std::uint64_t before = ledger_->work();
      ledger_->tighten();
      tightening_work_ += ledger_->work() - before + 1;
    }
    if (full) return;
    for (Level& level : levels_) {
      if (!level.subtrees) continue;
      const double saved = static_cast<double>(level.nodes_below) / level.subtrees;
      level.ledger.review(saved, kLedgerCost);
      level.reach.review(saved, kReachCost);
    }
  }
};

}  // namespace bib2aug
