#include <fmt/format.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/graphviz.hpp>

#include <sstream>

#include "bench/drawing/drawing.hpp"
#include "bench/harness/table.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/generate.hpp"

namespace ltlpath::bench {
namespace {

/// Graphviz gives a meaning to backslashes and to entities such as &lt;.
std::string dot_string(const std::string& text) {
  std::string result = "\"";
  for (const char c : printable(text)) {
    if (c == '"' || c == '\\') result += '\\';
    result += c == '&' ? std::string("&amp;") : std::string(1, c);
  }
  return result + '"';
}

std::string_view style_of(const std::string& kind) {
  if (kind == "title") return "shape=plaintext";
  if (kind == "input" || kind == "leaf") return "shape=box";
  if (kind == "constant") return "shape=box, style=filled";
  return kind == "output" ? "shape=doublecircle" : "shape=ellipse";
}

void add_rows(const std::string& name, const Drawing& drawing, std::vector<Row>& rows) {
  rows.push_back({{"drawing", name}, {"element", "title"}, {"label", drawing.title}});
  for (const Drawing::Vertex& vertex : drawing.vertices) {
    rows.push_back({{"drawing", name},
                    {"element", "vertex"},
                    {"label", vertex.label},
                    {"kind", vertex.kind},
                    {"x", fmt::format("{}", vertex.x)},
                    {"y", fmt::format("{}", vertex.y)},
                    {"panel", std::to_string(vertex.panel)}});
  }
  for (const Drawing::Edge& edge : drawing.edges) {
    rows.push_back({{"drawing", name},
                    {"element", "edge"},
                    {"label", edge.label},
                    {"kind", edge.marked ? "kuratowski" : "wire"},
                    {"from", std::to_string(edge.from)},
                    {"to", std::to_string(edge.to)}});
  }
}

}  // namespace

std::string to_dot(const Drawing& drawing) {
  using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS,
                                      boost::no_property, Drawing::Edge>;
  Graph graph(drawing.vertices.size());
  for (const Drawing::Edge& edge : drawing.edges) boost::add_edge(edge.from, edge.to, edge, graph);
  std::ostringstream dot;
  boost::write_graphviz(
      dot, graph,
      [&](std::ostream& out, std::size_t v) {
        const Drawing::Vertex& vertex = drawing.vertices[v];
        out << " [label=" << dot_string(vertex.label) << ", " << style_of(vertex.kind) << "]";
      },
      [&](std::ostream& out, const Graph::edge_descriptor& e) {
        out << "[label=" << dot_string(graph[e].label)
            << (graph[e].marked ? ", class=kuratowski, color=red, penwidth=3]" : "]");
      },
      [&](std::ostream& out) {
        out << "label=" << dot_string(drawing.title) << ";\nordering=out;\n";
      });
  return dot.str();
}

void write_paper_drawings(const std::string& path) {
  const Formula example = parse_formula("((a U b) U (c U d)) U e");
  const Formula bounded = parse_formula("φ U[0,3] ψ");
  const Bits psi("00001010");
  Trace with_psi(psi.size());
  with_psi.add("ψ", psi);
  const Formula five_leaves = parse_formula("(p0 U (p1 R p2)) S (p3 U p4)");

  std::vector<Row> rows;
  add_rows("example", draw_circuit(example, Trace(5)), rows);
  add_rows("bounded", draw_circuit(bounded, Trace(8)), rows);
  add_rows("propagated", draw_circuit(bounded, with_psi), rows);
  add_rows("equivalent", draw_transducer(bounded, Side::Right, psi), rows);
  add_rows("contraction", draw_contraction(five_leaves, generate_trace({.length = 8, .atoms = 5})),
           rows);
  add_rows("left-known", draw_transducer(bounded, Side::Left, Bits("01011101")), rows);
  add_rows("right-known", draw_transducer(bounded, Side::Right, Bits("01000001")), rows);
  write_table(path, {"drawing", "element", "label", "kind", "x", "y", "panel", "from", "to"}, rows);
}

}  // namespace ltlpath::bench
