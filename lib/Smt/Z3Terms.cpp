#include "Z3Library.h"

#include "cprog/Smt/Invariant.h"
#include "cprog/Smt/Z3.h"

using namespace cprog;

namespace {

/// Reads terms over the constants `v0`, `v1`, ...
class TermReader {
public:
  TermReader(Z3_context context, Invariant &invariant)
      : context(context), invariant(invariant) {}

  Condition condition(Z3_ast term) {
    auto [kind, operands] = open(term);
    if (std::optional<Relation> relation = relationOf(kind);
        relation && operands.size() == 2)
      return Condition::compare(value(operands[0]), *relation,
                                value(operands[1]));
    std::vector<Condition> parts;
    for (Z3_ast operand : operands)
      parts.push_back(condition(operand));
    if (kind == Z3_OP_NOT)
      return !parts[0];
    if (kind == Z3_OP_OR || kind == Z3_OP_FALSE)
      return Condition::any(std::move(parts));
    failed |= kind != Z3_OP_AND && kind != Z3_OP_TRUE;
    return Condition::all(std::move(parts));
  }

  bool failed = false;

private:
  static std::optional<Relation> relationOf(Z3_decl_kind kind) {
    for (auto [known, relation] : {std::pair(Z3_OP_EQ, Relation::Equal),
                                   {Z3_OP_LE, Relation::LessEqual},
                                   {Z3_OP_LT, Relation::Less},
                                   {Z3_OP_GE, Relation::GreaterEqual},
                                   {Z3_OP_GT, Relation::Greater}})
      if (kind == known)
        return relation;
    return std::nullopt;
  }

  Z3_func_decl declarationOf(Z3_ast term) const {
    return Z3(get_app_decl)(context, Z3(to_app)(context, term));
  }

  std::pair<Z3_decl_kind, std::vector<Z3_ast>> open(Z3_ast term) {
    // Z3 shares parts, which this would multiply out.
    constexpr unsigned mostTerms = 2000;
    failed |=
        ++terms > mostTerms || Z3(get_ast_kind)(context, term) != Z3_APP_AST;
    if (failed)
      return {Z3_OP_TRUE, {}};
    Z3_app app = Z3(to_app)(context, term);
    std::vector<Z3_ast> operands(Z3(get_app_num_args)(context, app));
    for (unsigned i = 0; i < operands.size(); ++i)
      operands[i] = Z3(get_app_arg)(context, app, i);
    return {Z3(get_decl_kind)(context, declarationOf(term)), operands};
  }

  LinearExpr variable(Z3_ast term) {
    llvm::StringRef name = Z3(get_symbol_string)(
        context, Z3(get_decl_name)(context, declarationOf(term)));
    unsigned number = 0;
    failed |= !name.consume_front("v") || name.getAsInteger(10, number) ||
              number >= invariant.dimension;
    return LinearExpr::variable(number);
  }

  LinearExpr value(Z3_ast term) {
    if (std::optional<Integer> number = toInteger(context, term))
      return *number;
    auto [kind, operands] = open(term);
    if (kind == Z3_OP_UNINTERPRETED && operands.empty())
      return variable(term);
    failed |= operands.empty();
    if (failed)
      return {};
    LinearExpr result = value(operands[0]);
    if (kind == Z3_OP_UMINUS)
      return -result;
    failed |= operands.size() < 2;
    for (Z3_ast operand : llvm::drop_begin(operands))
      result = apply(kind, std::move(result), value(operand));
    return result;
  }

  LinearExpr apply(Z3_decl_kind kind, LinearExpr a, const LinearExpr &b) {
    if (kind == Z3_OP_ADD || kind == Z3_OP_SUB)
      return kind == Z3_OP_ADD ? a + b : a - b;
    if (kind == Z3_OP_MUL && (a.isConstant() || b.isConstant()))
      return a.isConstant() ? b * a.constant : a * b.constant;
    failed |= kind != Z3_OP_MOD || !b.isConstant() || b.constant.sign() <= 0 ||
              a.isConstant() || a.terms.back().index >= invariant.dimension;
    return failed ? a : invariant.remainder(std::move(a), b.constant);
  }

  Z3_context context;
  Invariant &invariant;
  unsigned terms = 0;
};

} // namespace

std::optional<Condition> Z3Query::conditionOf(const std::string &predicate,
                                              Invariant &invariant) {
  std::vector<std::string> symbols(invariant.dimension);
  for (auto [i, symbol] : llvm::enumerate(symbols))
    symbol = "v" + std::to_string(i);
  Z3_ast body = bodyOf(predicate, symbols);
  if (!body)
    return Condition();
  TermReader reader(context, invariant);
  Condition condition = reader.condition(body);
  return reader.failed ? std::nullopt : std::optional(std::move(condition));
}
