#include <fmt/core.h>

#include <stdexcept>

#include "emit/print/printer.hpp"
#include "emit/print/text.hpp"

namespace sparqal::emit {
namespace {

enum PathPrecedence { kAlternative, kSequence, kInverse, kRepeat, kStep };

}  // namespace

std::string Printer::print(const Group& group) {
  if (const Query* select = sole<Query>(group)) return braced({print(*select)});
  return braced(print_elements(group));
}

std::vector<std::string> Printer::print_elements(const Group& group) {
  std::vector<std::string> items;
  std::vector<const Triple*> run;
  const auto end_run = [&] {
    std::ranges::move(print_triples(std::exchange(run, {})), std::back_inserter(items));
  };
  for (const Element& element : group.elements) {
    if (const Triple* triple = as<Triple>(element)) {
      run.push_back(triple);
    } else {
      end_run();
      items.push_back(print(element));
    }
  }
  const bool ends_in_triple = !run.empty();
  end_run();
  if (ends_in_triple) items.back().resize(items.back().size() - 2);
  return items;
}

/// One item for each subject, ending in " ."
std::vector<std::string> Printer::print_triples(const std::vector<const Triple*>& triples) {
  std::vector<std::string> items;
  for (auto at = triples.begin(); at != triples.end();) {
    const Term& subject = (*at)->subject;
    const std::string start = print(subject);
    std::vector<std::string> properties;
    for (; at != triples.end() && (*at)->subject == subject; ++at) {
      const std::string predicate = print((*at)->path, kAlternative);
      properties.push_back(predicate + " " + print((*at)->object));
    }
    const std::string line = joined(properties, " ; ");
    const bool fits = start.size() + line.size() < kLineWidth;
    items.push_back(fmt::format("{} {} .", start, fits ? line : joined(properties, " ;\n  ")));
  }
  return items;
}

std::string Printer::print_template(const std::vector<Triple>& triples, const Term* graph) {
  Group group;
  for (const Triple& triple : triples) group.elements.push_back({triple});
  if (graph == nullptr) return print(group);
  return braced({print(Element{Graph{*graph, std::move(group)}})});
}

std::string Printer::print(const Element& element) {
  return match(
      element.node, [&](const Triple& triple) { return print_triples({&triple}).front(); },
      [&](const Group& group) {
        return sole<Query>(group) != nullptr ? braced({print(group)}) : print(group);
      },
      [&](const Query& select) { return braced({print(select)}); },
      [&](const Union& alternatives) {
        std::vector<std::string> parts;
        for (const Group& branch : alternatives.branches) {
          if (!parts.empty()) parts.emplace_back("UNION");
          parts.push_back(print(branch));
        }
        return flowed(parts);
      },
      [&](const Optional& optional) { return "OPTIONAL " + print(optional.pattern); },
      [&](const Minus& minus) { return "MINUS " + print(minus.pattern); },
      [&](const Graph& graph) {
        const std::string name = print_graph_name(graph.name);
        return fmt::format("GRAPH {} {}", name, print(graph.pattern));
      },
      [&](const Service& service) {
        return fmt::format("SERVICE {}{} {}", service.silent ? "SILENT " : "", print(service.name),
                           print(service.pattern));
      },
      [&](const Filter& filter) { return "FILTER" + print_constraint(filter.condition); },
      [&](const Bind& bind) {
        return fmt::format("BIND({} AS {})", print(bind.value), print(bind.target));
      },
      [&](const Values& values) { return print(values); },
      [&](const Read& read) { return print_read(read); },
      [](const PathSearch&) -> std::string { throw std::logic_error("PATHS was not rewritten"); });
}

std::string Printer::print(const Path& path, int context) {
  const auto parts = [&](int inner, const char* separator) {
    std::vector<std::string> texts;
    for (const Path& part : path.parts) texts.push_back(print(part, inner));
    return joined(texts, separator);
  };
  const auto placed = [&](int own, const std::string& text) {
    return own < context ? "(" + text + ")" : text;
  };
  switch (path.kind) {
    case Path::Kind::Step: return path.step == iri(rdf("type")) ? "a" : print(path.step);
    case Path::Kind::Alternative: return placed(kAlternative, parts(kSequence, "|"));
    case Path::Kind::Sequence: return placed(kSequence, parts(kInverse, "/"));
    case Path::Kind::Inverse: return placed(kInverse, "^" + parts(kRepeat, ""));
    case Path::Kind::ZeroOrOne: return placed(kRepeat, parts(kStep, "") + "?");
    case Path::Kind::ZeroOrMore: return placed(kRepeat, parts(kStep, "") + "*");
    case Path::Kind::OneOrMore: return placed(kRepeat, parts(kStep, "") + "+");
    case Path::Kind::Negated: break;
  }
  return "!(" + parts(kSequence, "|") + ")";
}

std::string Printer::print(const Values& values) {
  const auto tuple = [&](const std::vector<std::string>& cells) {
    return values.variables.size() == 1 ? cells[0] : "(" + joined(cells, " ") + ")";
  };
  std::vector<std::string> names;
  for (const Term& name : values.variables) names.push_back(print(name));
  std::vector<std::string> rows;
  for (const Values::Row& row : values.rows) {
    std::vector<std::string> cells;
    for (const std::optional<Term>& cell : row) cells.push_back(cell ? print(*cell) : "UNDEF");
    rows.push_back(tuple(cells));
  }
  return fmt::format("VALUES {} {}", tuple(names), braced(rows));
}

}  // namespace sparqal::emit
