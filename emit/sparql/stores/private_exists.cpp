#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit {
namespace {

/// The filters of the whole query, or of an OPTIONAL, rightly see all that there is.
void rename_in(Group& group, bool sees_all, NameSupply& names) {
  const Columns scope = in_scope(group);
  for (Element& element : group.elements) {
    if (is<Filter>(element) && !sees_all) {
      walk<Exists>(element, [&](Exists& exists) {
        Renaming own;
        for (const std::string& name : mentioned(exists)) {
          if (!has(scope, name)) own[name] = names.fresh(name);
        }
        rename(exists, own);
        return false;
      });
    }
    if (is<Filter, Bind, Service>(element)) continue;
    walk<Group>(element, [&](Group& inner) {
      rename_in(inner, is<Optional>(element), names);
      return false;
    });
  }
}

}  // namespace

// An EXISTS inside an operand of a join sees the values of the other operand. With names of their
// own, its other variables stay free.
void keep_exists_private(Adaptation& adaptation) {
  rename_in(adaptation.query.where, true, adaptation.names);
}

}  // namespace sparqal::emit
