#include "HornReport.h"
#include "NetReport.h"

#include "cprog/System/Growth.h"
#include "cprog/System/Properties.h"

#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"

using namespace cprog;
using llvm::json::OStream;

static std::string asUtf8(llvm::StringRef text) {
  return llvm::json::isUTF8(text) ? text.str() : llvm::json::fixUTF8(text);
}

static void writeIfAny(OStream &json, llvm::StringRef key,
                       llvm::StringRef text) {
  if (!text.empty())
    json.attribute(key, asUtf8(text));
}

static std::string textOf(const RunStep &step) {
  return textOfNumber(numbersOf(step)[0]);
}

static void writeRun(OStream &json, const Run &run, const SourceNet *net) {
  json.attributeArray("run", [&] {
    for (const RunStep &step : run) {
      json.object([&] {
        if (step.isRepeat()) {
          json.attribute("repeat", textOf(step));
          if (step.level > 0)
            json.attribute("round", textOfNumber(roundVariable(step.level)));
          writeRun(json, step.body, net);
          return;
        }
        if (!step.hasInputs())
          json.attribute("choice", step.index);
        else
          json.attribute("value", textOf(step));
        if (net && step.index < net->transitions.size())
          json.attribute("fires", asUtf8(net->transitions[step.index].label()));
        json.attribute("at", step.at.str());
      });
    }
  });
}

static void writeValues(OStream &json, llvm::StringRef key,
                        const Report &report, const Values &values) {
  json.attributeObject(key, [&] {
    for (unsigned i : report.shown)
      json.attribute(asUtf8(report.program.counters[i].name),
                     report.valueOf(i, values).str());
  });
}

static void writeFailure(OStream &json, const Report &report,
                         const SourceRun &run) {
  if (run.failed)
    json.attribute("failed",
                   report.program.transitions[*run.failed].place.str());
}

static void writeNames(OStream &json, const SourceNet &net) {
  json.attributeObject("names", [&] {
    for (const SourceNet::Node &place : net.places)
      writeIfAny(json, asUtf8(place.id), place.name);
  });
}

static void writeWitness(OStream &json, const Report &report,
                         const SourceAnswer &answer, const SourceRun &run) {
  json.attributeObject("witness", [&] {
    writeFailure(json, report, run);
    writeValues(json, "initial", report, run.witness.initial);
    writeValues(json, "final", report, run.final);
    if (report.net)
      writeNames(json, *report.net);
    writeRun(json, answer.choices, report.net.get());
  });
}

static void writeComparison(OStream &json, const Report &report) {
  const SourceComparison &comparison = *report.comparison;
  if (comparison.verdict == Verdict::Unknown) {
    json.attribute("sound", comparison.sound.has_value());
    json.attribute("complete", comparison.complete.has_value());
    json.attribute("tested", comparison.tested);
  }
  if (comparison.verdict != Verdict::Different)
    return;
  bool isExtra = comparison.difference == Comparison::Difference::Extra;
  json.attribute("difference", nameOf(comparison.difference));
  json.attributeObject(isExtra ? "values" : "solution", [&] {
    for (auto [name, value] : llvm::zip(comparison.unknowns, comparison.values))
      json.attribute(asUtf8(name), value.str());
  });
  if (report.broken)
    json.attributeObject("equation", [&] {
      json.attribute("at", report.broken->at.str());
      json.attribute("left", report.broken->left.str());
      json.attribute("right", report.broken->right.str());
    });
  writeIfAny(json, "negative", report.negative);
  if (isExtra)
    return writeWitness(json, report, report.answer, report.run);
  json.attributeObject("cause", [&] {
    json.attribute("kind", nameOf(comparison.cause.kind));
    writeIfAny(json, "why", comparison.cause.sentence);
    json.attributeArray("at", [&] {
      for (const Cause::Remark &remark : comparison.cause.remarks)
        json.value(remark.at.str());
    });
  });
}

static void writeAnswer(OStream &json, const Report &report,
                        const SourceAnswer &answer, const SourceRun &run,
                        size_t query) {
  if (report.isOfProperty || !report.each.empty())
    json.attribute("property", asUtf8(propertyName(report, answer, query)));
  json.attribute("verdict", nameOf(answer.verdict));
  if (!report.queries.empty())
    if (auto truth = truthOf(report.queries[query], answer.verdict))
      json.attribute("formula", *truth);
  writeIfAny(json, "route", answer.route);
  writeIfAny(json, "why", answer.why);
  writeIfAny(json, "reason", answer.reason);
  writeIfAny(json, "vacuous", answer.vacuous);
  if (report.code && answer.verdict == Verdict::Unreachable)
    json.attribute("caveat", undefinedRuns);
  if (report.code && report.code->listing)
    json.attribute("source", asUtf8(report.code->listing->name()));
  if (report.isRelaxed)
    json.attribute("relaxed", true);
  if (answer.certificate)
    json.attributeObject("certificate", [&] {
      json.attribute("kind", answer.certificate->kind);
      json.attribute("trusts", answer.certificate->trusts);
      if (!answer.certificate->confirmedBy.empty())
        json.attribute("confirmed", answer.certificate->confirmedBy);
    });
  if (report.comparison)
    writeComparison(json, report);
  if (answer.verdict != Verdict::Reachable)
    return;
  if (report.isSolution)
    writeValues(json, "solution", report, run.witness.initial);
  if (!report.derivation.empty())
    writeDerivation(report, json);
  writeFailure(json, report, run);
  writeWitness(json, report, answer, run);
}

static void writeClassification(OStream &json, const Classification &result) {
  json.attribute("class", nameOf(result.matrixClass));
  json.attribute("dimension", result.dimension);
  json.attributeObject("monoid", [&] {
    json.attribute("finite", result.isFinite == Outcome::Yes);
    writeIfAny(json, "size", result.size ? result.size->str() : "");
    writeIfAny(json, "norm", result.norm ? result.norm->str() : "");
    if (!result.unbounded.empty())
      json.attributeArray("unbounded", [&] {
        for (Place place : result.unbounded)
          json.value(place.str());
      });
  });
  json.attribute("meaning", asUtf8(result.meaning));
  json.attribute("route", result.route);
}

static void writeObject(const Report &report, const SourceAnswer &answer,
                        const SourceRun &run, size_t query,
                        llvm::raw_ostream &os) {
  OStream json(os);
  json.object([&] {
    json.attribute("file", asUtf8(report.file));
    if (!report.error.empty())
      json.attribute("error", asUtf8(report.error));
    else if (report.classification)
      writeClassification(json, *report.classification);
    else
      writeAnswer(json, report, answer, run, query);
    json.attributeBegin("seconds");
    json.rawValue(llvm::formatv("{0:F3}", report.seconds).str());
    json.attributeEnd();
  });
  os << '\n';
}

void cprog::writeJsonOfQuery(const Report &report, size_t query,
                             llvm::raw_ostream &os) {
  const auto &[answer, run] = report.each[query];
  writeObject(report, answer, run, query, os);
}

void cprog::writeJson(const Report &report, llvm::raw_ostream &os) {
  if (report.each.empty())
    writeObject(report, report.answer, report.run, 0, os);
  for (size_t query = 0; query < report.each.size(); ++query)
    writeJsonOfQuery(report, query, os);
}
