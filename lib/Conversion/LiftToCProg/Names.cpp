#include "Names.h"

#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/TypeSwitch.h"
#include "llvm/BinaryFormat/Dwarf.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::lift;
namespace dwarf = llvm::dwarf;

FileLineColLoc lift::findPosition(Location location, StringAttr file) {
  auto firstOf = [&](ArrayRef<Location> parts) {
    for (Location part : parts)
      if (FileLineColLoc position = findPosition(part, file))
        return position;
    return FileLineColLoc();
  };
  return TypeSwitch<LocationAttr, FileLineColLoc>(location)
      .Case([&](FileLineColRange range) {
        return range.getStartLine() == 0 ||
                       (file && range.getFilename() != file)
                   ? FileLineColLoc()
                   : FileLineColLoc::get(range.getFilename(),
                                         range.getStartLine(),
                                         range.getStartColumn());
      })
      .Case([&](FusedLoc fused) { return firstOf(fused.getLocations()); })
      .Case([&](NameLoc named) { return firstOf(named.getChildLoc()); })
      .Case([&](CallSiteLoc call) {
        return firstOf({call.getCallee(), call.getCaller()});
      })
      .Default(FileLineColLoc());
}

/// Looks through `typedef`, `const` and `enum`.
static LLVM::DITypeAttr plainType(LLVM::DITypeAttr type) {
  if (auto derived = dyn_cast_if_present<LLVM::DIDerivedTypeAttr>(type);
      derived && derived.getTag() != dwarf::DW_TAG_pointer_type)
    return plainType(derived.getBaseType());
  if (auto composite = dyn_cast_if_present<LLVM::DICompositeTypeAttr>(type);
      composite && composite.getTag() == dwarf::DW_TAG_enumeration_type)
    return plainType(composite.getBaseType());
  return type;
}

/// Adds `[2]` or `.next` for the part at a bit, and takes over its sign.
static void describePart(LLVM::DITypeAttr type, uint64_t bit,
                         Declaration &part) {
  Variable &variable = part.variable;
  type = plainType(type);
  if (auto basic = dyn_cast_if_present<LLVM::DIBasicTypeAttr>(type);
      basic && basic.getSizeInBits() == variable.word.bits) {
    variable.hasSign = true;
    variable.word.isSigned = basic.getEncoding() == dwarf::DW_ATE_signed ||
                             basic.getEncoding() == dwarf::DW_ATE_signed_char;
    part.isTruth = basic.getEncoding() == dwarf::DW_ATE_boolean;
  }
  auto composite = dyn_cast_if_present<LLVM::DICompositeTypeAttr>(type);
  if (!composite)
    return;
  if (composite.getTag() == dwarf::DW_TAG_array_type) {
    uint64_t size = composite.getSizeInBits();
    for (LLVM::DINodeAttr element : composite.getElements()) {
      auto range = dyn_cast<LLVM::DISubrangeAttr>(element);
      auto count = dyn_cast_if_present<IntegerAttr>(range ? range.getCount()
                                                          : Attribute());
      if (!count || count.getInt() <= 0 || std::cmp_less(size, count.getInt()))
        return;
      size /= count.getInt();
      variable.name += "[" + std::to_string(bit / size) + "]";
      bit %= size;
    }
    return describePart(composite.getBaseType(), bit, part);
  }
  for (LLVM::DINodeAttr element : composite.getElements()) {
    auto member = dyn_cast<LLVM::DIDerivedTypeAttr>(element);
    if (!member || bit - member.getOffsetInBits() >= member.getSizeInBits())
      continue;
    if (member.getName())
      variable.name += "." + member.getName().str();
    return describePart(member.getBaseType(), bit - member.getOffsetInBits(),
                        part);
  }
}

Variable lift::variableFor(Value value, unsigned bits, StringRef fallback) {
  Declaration part{{fallback.str(), {bits}}};
  if (auto named = dyn_cast<NameLoc>(value.getLoc()))
    part.variable.name = named.getName().str();
  for (Operation *user : value.getUsers()) {
    auto debug = dyn_cast<LLVM::DbgValueOp>(user);
    if (!debug || !debug.getVarInfo().getName() ||
        !debug.getLocationExpr().getOperations().empty())
      continue;
    part.variable.name = debug.getVarInfo().getName().str();
    describePart(debug.getVarInfo().getType(), 0, part);
    break;
  }
  return part.variable;
}

Declaration lift::declarationAt(Operation *object, int64_t offset,
                                unsigned bits) {
  Declaration part{{.word = {bits}, .isDeclared = true}};
  auto describe = [&](auto info) {
    if (info.getName())
      part.variable.name = info.getName().str();
    describePart(info.getType(), 8 * offset, part);
  };
  if (object->getNumResults() == 0) {
    part.variable.name = SymbolTable::getSymbolName(object).str();
    if (auto global = dyn_cast<LLVM::GlobalOp>(object);
        global && global.getDbgExprs() && !global.getDbgExprs()->empty())
      describe(
          cast<LLVM::DIGlobalVariableExpressionAttr>((*global.getDbgExprs())[0])
              .getVar());
    return part;
  }
  part.variable.name = variableFor(object->getResult(0), bits, "").name;
  for (Operation *user : object->getUsers()) {
    if (auto debug = dyn_cast<LLVM::DbgDeclareOp>(user)) {
      describe(debug.getVarInfo());
      part.at = debug.getLoc();
    }
  }
  part.variable.isDeclared = !part.variable.name.empty();
  return part;
}

std::string lift::textOf(const Term &term, const Flow &flow) {
  using enum Term::Kind;
  auto inner = [&](const Term &part, bool bindsLoosely) {
    std::string text = textOf(part, flow);
    return bindsLoosely && StringRef(text).contains(' ') ? "(" + text + ")"
                                                         : text;
  };
  auto infix = [&](const Term &whole, StringRef symbol) {
    bool isLogic = whole.kind() == And || whole.kind() == Or;
    bool isComparison = whole.kind() == Less || whole.kind() == Equal;
    auto operand = [&](const Term &part) {
      return inner(part, isLogic
                             ? part.kind() == (whole.kind() == And ? Or : And)
                             : !isComparison || part.isTruth());
    };
    return operand(whole[0]) + " " + symbol.str() + " " + operand(whole[1]);
  };
  auto call = [&](StringRef name) {
    return (name + "(" +
            llvm::join(
                llvm::map_range(term.operands(),
                                [&](auto &t) { return textOf(t, flow); }),
                ", ") +
            ")")
        .str();
  };
  switch (term.kind()) {
  case Constant:
    return term.asConstant()->str();
  case Variable: {
    const std::string &name = flow.variables[*term.asVariable()].name;
    return name.empty() ? "?" : name;
  }
  case Wrap:
    return term.word().isSigned || term[0].asVariable()
               ? textOf(term[0], flow)
               : call("u" + std::to_string(term.word().bits));
  case Within:
    return textOf(term[0], flow);
  case Not:
    if (term[0].kind() == Less || term[0].kind() == Equal)
      return infix(term[0], term[0].kind() == Less ? ">=" : "!=");
    return "not " + inner(term[0], true);
  case Power:
    return "2^" + inner(term[0], true);
  case Min:
    return call("min");
  case Max:
    return call("max");
  case Select:
    return call("select");
  default:
    static const std::map<Term::Kind, StringRef> symbols = {
        {Sum, "+"},      {Difference, "-"}, {Product, "*"}, {Floor, "floordiv"},
        {Quotient, "/"}, {Remainder, "%"},  {BitAnd, "&"},  {BitOr, "|"},
        {BitXor, "xor"}, {Less, "<"},       {Equal, "=="},  {And, "and"},
        {Or, "or"}};
    return infix(term, symbols.at(term.kind()));
  }
}
