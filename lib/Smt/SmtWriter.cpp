#include "cprog/Smt/SmtWriter.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <map>

using namespace cprog;

SmtWriter &SmtWriter::operator<<(llvm::StringRef text) {
  os << text;
  return *this;
}

void SmtWriter::write(const Integer &value) {
  if (value.sign() < 0)
    os << "(- " << -value << ')';
  else
    os << value;
}

SmtWriter &SmtWriter::operator<<(const LinearExpr &expr) {
  bool hasConstant = !expr.constant.isZero() || expr.isConstant();
  bool isSum = expr.terms.size() + hasConstant > 1;
  os << (isSum ? "(+ " : "");
  llvm::ListSeparator space(" ");
  for (const auto &[variable, factor] : expr.terms) {
    os << space;
    if (factor == 1) {
      os << nameOf(variable);
      continue;
    }
    os << "(* ";
    write(factor);
    os << ' ' << nameOf(variable) << ')';
  }
  if (hasConstant) {
    os << space;
    write(expr.constant);
  }
  return *this << (isSum ? ")" : "");
}

SmtWriter &SmtWriter::operator<<(const Condition &condition) {
  static constexpr std::array heads = {"(and", "(or", "(= ", "(distinct ",
                                       "(>= "};
  if (condition.isTrue() || condition.isFalse())
    return *this << (condition.isTrue() ? "true" : "false");
  os << heads[static_cast<size_t>(condition.kind())];
  if (condition.isAtom()) {
    *this << LinearExpr(condition.expr().terms, 0) << " ";
    write(-condition.expr().constant);
  }
  for (const Condition &part : condition.parts())
    *this << " " << part;
  return *this << ")";
}

template <typename Use>
SmtWriter &SmtWriter::withMonomials(Use use) {
  SmtWriter inner(os);
  std::map<Monomial, unsigned> numbers;
  use(inner, [&](const Monomial &monomial) {
    auto [entry, isNew] = numbers.try_emplace(monomial, numbers.size());
    if (isNew) {
      std::string product = llvm::join(
          llvm::map_range(monomial, [&](unsigned v) { return nameOf(v); }),
          " ");
      inner.names.push_back(monomial.size() > 1 ? "(* " + product + ")"
                                                : product);
    }
    return entry->second;
  });
  return *this;
}

SmtWriter &SmtWriter::operator<<(const Polynomial &polynomial) {
  return withMonomials([&](SmtWriter &inner, auto numberOf) {
    LinearExpr sum = polynomial.constant();
    for (const auto &[monomial, factor] : polynomial.terms())
      if (!monomial.empty())
        sum.terms.set(numberOf(monomial), factor);
    inner << sum;
  });
}

SmtWriter &SmtWriter::operator<<(const Formula &formula) {
  return withMonomials([&](SmtWriter &inner, auto numberOf) {
    inner << formula.linearise(numberOf);
  });
}

std::string SmtWriter::bindInputs(llvm::ArrayRef<Input> inputs,
                                  llvm::StringRef quantifier) {
  InputsAt at{static_cast<unsigned>(names.size())};
  std::string closing;
  for (auto [k, input] : llvm::enumerate(at.place(inputs))) {
    const std::string &name = names.emplace_back("in" + std::to_string(k));
    if (input.isFree() && quantifier.empty())
      continue;
    closing += ')';
    if (input.isFree())
      *this << "(" << quantifier << " ((" << name << " Int)) ";
    else
      *this << "(let ((" << name << (input.isProduct() ? " (* " : " (div ")
            << input.left << " " << input.right << "))) ";
  }
  return closing;
}

SmtWriter &SmtWriter::operator<<(const Predicate &predicate) {
  InputsAt at{static_cast<unsigned>(names.size())};
  std::string closing = bindInputs(predicate.inputs, "exists");
  *this << predicate.condition.rename(at) << closing;
  names.resize(at.first);
  return *this;
}

std::string SmtWriter::nameOf(unsigned variable) const {
  return variable < names.size() ? names[variable]
                                 : "v" + std::to_string(variable);
}

void SmtWriter::declare(unsigned first, unsigned end) {
  for (unsigned i = first; i < end; ++i)
    os << "(declare-const " << nameOf(i) << " Int)\n";
}

void SmtWriter::bind(unsigned first, unsigned end) {
  for (unsigned i = first; i < end; ++i)
    os << (i == first ? "(" : " (") << nameOf(i) << " Int)";
}

void SmtWriter::call(llvm::StringRef predicate, unsigned dimension,
                     const Update &update) {
  os << (dimension > 0 ? "(" : "") << predicate;
  for (unsigned i = 0; i < dimension; ++i)
    *this << " " << update.valueOf(i);
  os << (dimension > 0 ? ")" : "");
}

static constexpr llvm::StringLiteral selection = "(select now ";

SmtWriter &SmtWriter::store(llvm::ArrayRef<Update::Row> rows,
                            llvm::StringRef array) {
  for (size_t i = 0; i < rows.size(); ++i)
    os << "(store ";
  os << array;
  for (const auto &[counter, value] : rows)
    *this << " "
          << llvm::StringRef(names[counter])
                 .drop_front(selection.size())
                 .drop_back()
          << " " << value << ")";
  return *this;
}

std::string cprog::smtSymbol(llvm::StringRef role, llvm::StringRef name) {
  std::string symbol = "|" + role.str() + " ";
  for (char c : name) {
    if (llvm::isAlnum(c) || llvm::StringRef("_.[]").contains(c))
      symbol += c;
    else
      symbol += "%" + llvm::toHex(llvm::StringRef(&c, 1));
  }
  return symbol + "|";
}

std::vector<std::string> cprog::counterSymbols(const System &system,
                                               llvm::StringRef role) {
  std::vector<std::string> symbols;
  symbols.reserve(system.dimension());
  for (const System::Counter &counter : system.counters)
    symbols.push_back(smtSymbol(role, counter.name));
  return symbols;
}

std::string cprog::stateSymbol(const System &system, unsigned state) {
  return smtSymbol("at" + std::to_string(state), system.states[state].name);
}

std::string cprog::slotOf(llvm::StringRef counter) {
  return smtSymbol("counter", counter);
}

std::string cprog::valueInArray(llvm::StringRef counter) {
  return (selection + slotOf(counter) + ")").str();
}

std::vector<llvm::StringRef> cprog::symbolsIn(llvm::StringRef term,
                                              llvm::StringRef role) {
  llvm::SetVector<llvm::StringRef, std::vector<llvm::StringRef>> symbols;
  std::string opening = "|" + role.str() + " ";
  while (!(term = term.substr(term.find('|'))).empty()) {
    llvm::StringRef symbol = term.take_front(term.find('|', 1) + 1);
    if (symbol.starts_with(opening))
      symbols.insert(symbol);
    term = term.drop_front(std::max<size_t>(symbol.size(), 1));
  }
  return symbols.takeVector();
}
