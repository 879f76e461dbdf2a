// The private module rdkit_bib2aug._core:
// the only native file that knows Python.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "probe.hpp"
#include "stream.hpp"

namespace nb = nanobind;
using namespace bib2aug;
using namespace nb::literals;

namespace {

using Bonds = std::vector<std::tuple<int, int, int>>;
using GraphTuple = std::pair<std::vector<int>, Bonds>;
using ColourTuple = std::tuple<int, int, int, std::vector<std::string>, bool>;
using SpanTuple = std::pair<Position, Position>;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

// The Python layer checks all input with better words; this only keeps memory safe.
void require(bool condition) {
  if (!condition) throw std::invalid_argument("input is outside the limits of the native search");
}

bool within(int value, int low, int high) { return low <= value && value <= high; }

Graph to_graph(const GraphTuple& given) {
  Graph graph;
  require(!given.first.empty() && given.first.size() <= kMaxAtoms);
  for (int colour : given.first) {
    require(within(colour, 0, kMaxColours - 1));
    graph.add_atom(colour);
  }
  for (const auto& [a, b, order] : given.second) {
    require(within(a, 0, graph.size - 1) && within(b, 0, graph.size - 1) && a != b);
    require(within(order, 1, kMaxOrder) && !graph.order(a, b));
    require(std::max(graph[a].load, graph[b].load) + order <= kMaxValence);
    graph.add_bond(a, b, order);
  }
  return graph;
}

std::vector<Colour> to_colours(const std::vector<ColourTuple>& given) {
  std::vector<Colour> colours;
  int atoms = 0;
  for (const auto& [valence, lower, upper, tokens, benzenoid] : given) {
    require(within(valence, 0, kMaxValence) && within(upper, 0, kMaxAtoms));
    require(within(lower, 0, upper) && static_cast<int>(tokens.size()) == valence + 1);
    for (const std::string& token : tokens) require(!token.empty() && token.size() <= kMaxToken);
    colours.push_back({valence, lower, upper, tokens, benzenoid});
    atoms += upper;
  }
  require(colours.size() <= kMaxColours && within(atoms, 1, kMaxAtoms));
  return colours;
}

void make_plan(Plan* plan, const std::vector<ColourTuple>& colours,
               const std::vector<std::tuple<Word, int, int>>& paths, bool ban_long, int cutoff,
               int max_bond_order, unsigned ring_counts, bool biblock, bool monoblock,
               std::uint64_t ring_sizes, std::pair<int, int> hydrogens,
               const std::optional<GraphTuple>& seed, Route route) {
  Problem problem{to_colours(colours), {},          ban_long,  cutoff,     max_bond_order,
                  ring_counts,         biblock,     monoblock, ring_sizes, hydrogens.first,
                  hydrogens.second,    std::nullopt};
  require(within(cutoff, 0, kMaxAtoms) && within(max_bond_order, 1, kMaxOrder));
  require(ring_counts > 0 && ring_counts < bit(kMaxRings + 1));
  for (const auto& [word, lower, upper] : paths) {
    require(word.size() % 2 == 1 && word.size() >= 3 && word.size() < 2 * kMaxAtoms);
    require(within(lower, 0, kUnbounded) && within(upper, 0, kUnbounded));
    for (std::size_t i = 0; i < word.size(); ++i)
      require(i % 2 ? within(word[i], 1, kMaxOrder)
                    : within(word[i], 0, problem.colour_count() - 1));
    problem.paths.push_back({word, lower, upper});
  }
  if (seed) problem.seed = to_graph(*seed);
  new (plan) Plan(std::move(problem), route);
}

std::vector<SpanTuple> to_tuples(const std::vector<Span>& spans) {
  std::vector<SpanTuple> tuples;
  for (const Span& span : spans) tuples.emplace_back(span.start, span.end);
  return tuples;
}

nb::bytes to_bytes(const std::string& data) { return nb::bytes(data.data(), data.size()); }

}  // namespace

NB_MODULE(_core, module) {
  // A stream may outlive the interpreter in a generator that was never finished.
  nb::set_leak_warnings(false);
  module.attr("MAX_ATOMS") = kMaxAtoms;
  module.attr("MAX_COLOURS") = kMaxColours;
  module.attr("MAX_VALENCE") = kMaxValence;
  module.attr("MAX_RINGS") = kMaxRings;
  module.attr("MAX_SYMMETRIES") = kMaxSymmetries;
  module.attr("UNBOUNDED") = kUnbounded;
  nb::exception<TooSymmetric>(module, "TooSymmetric");

  nb::enum_<Format>(module, "Format")
      .value("COUNT", Format::kCount)
      .value("PACKED", Format::kPacked)
      .value("SMILES", Format::kSmiles)
      .value("MOLECULES", Format::kMolecules);

  nb::enum_<Effort>(module, "Effort")
      .value("NONE", Effort::kNone)
      .value("STEADY", Effort::kSteady)
      .value("ADAPTIVE", Effort::kAdaptive)
      .value("FULL", Effort::kFull);

  nb::enum_<Route>(module, "Route").value("GROWTH", Route::kGrowth).value("PARTS", Route::kParts);

  nb::class_<Plan>(module, "Plan")
      .def("__init__", &make_plan, "colours"_a, "paths"_a, "ban_long"_a, "cutoff"_a,
           "max_bond_order"_a, "ring_counts"_a, "biblock"_a, "monoblock"_a, "ring_sizes"_a,
           "hydrogens"_a, "seed"_a.none(), "route"_a)
      .def_prop_ro("route",
                   [](const Plan& plan) { return plan.blueprint ? Route::kParts : Route::kGrowth; })
      .def("by_growth",
           [](const Plan& plan) { return std::make_shared<Plan>(plan.problem, Route::kGrowth); })
      .def("by_limbs", &Plan::by_limbs, WithoutGil())
      .def(
          "cut_into_spans",
          [](const Plan& plan, std::size_t wanted) {
            return to_tuples(cut_into_spans(plan, wanted));
          },
          WithoutGil());

  nb::class_<Batch>(module, "Batch")
      .def_prop_ro("data", [](const Batch& batch) { return to_bytes(batch.data); })
      .def_ro("graphs", &Batch::graphs)
      .def_ro("nodes", &Batch::nodes)
      .def_ro("resume", &Batch::resume);

  nb::class_<Descent>(module, "Descent")
      .def_prop_ro("data", [](const Descent& descent) { return to_bytes(descent.data); })
      .def_ro("graphs", &Descent::graphs)
      .def_ro("nodes", &Descent::nodes);

  nb::class_<Search>(module, "Search")
      .def(nb::init<const Plan&, Format, Effort>(), "plan"_a, "format"_a,
           "effort"_a = Effort::kAdaptive, nb::keep_alive<1, 2>())
      .def(
          "run",
          [](Search& search, const SpanTuple& span, double seconds, std::size_t max_bytes) {
            return search.run({span.first, span.second}, std::min(seconds, kNoDeadline), max_bytes);
          },
          "span"_a, "seconds"_a, "max_bytes"_a, WithoutGil())
      .def("descend", &descend, "width"_a, "random_seed"_a, WithoutGil());

  nb::class_<Stream>(module, "Stream")
      .def("__init__",
           [](Stream* stream, std::shared_ptr<const Plan> plan, Format format, int threads,
              const std::vector<SpanTuple>& tuples) {
             std::vector<Span> spans;
             for (const auto& [start, end] : tuples) spans.push_back({start, end});
             require(threads > 0);
             new (stream) Stream(std::move(plan), format, threads, spans);
           })
      .def("next", &Stream::next, "seconds"_a, WithoutGil())
      .def("finished", &Stream::finished)
      .def("close", &Stream::close);

  module.def("split",
             [](const SpanTuple& span) { return to_tuples(split({span.first, span.second})); });

  module.def("canonical_order",
             [](const GraphTuple& graph) { return Canonical(to_graph(graph)).order(); });

  module.def("other_kekule_forms",
             [](const GraphTuple& given, const std::vector<std::pair<int, int>>& bonds, int limit) {
               const Graph graph = to_graph(given);
               MovableBonds movable{};
               for (const auto& [a, b] : bonds) {
                 require(within(a, 0, graph.size - 1) && graph.order(a, b));
                 movable[a] |= bit(b);
                 movable[b] |= bit(a);
               }
               std::string packed;
               KekuleForms(graph, movable, 2).for_each_other([&](const Graph& form, AtomSet) {
                 pack(form, packed);
                 return --limit > 0;
               });
               return to_bytes(packed);
             });
}
