#include "chromesh/coordinator/tools/report/page.hpp"

#include <map>
#include <nlohmann/json.hpp>
#include <ostream>

#include "chromesh/coordinator/tools/report/stats.hpp"

namespace chromesh::coordinator {
namespace {

std::string_view asset(std::string_view name) {
  const std::map<std::string_view, std::string_view> assets{
#include "page_assets.inc"
  };
  return assets.at(name);
}

}  // namespace

void write_page(std::ostream& out, std::string_view body,
                std::initializer_list<std::string_view> scripts, const Json& data) {
  out << R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>chromesh</title>
<style>
)" << asset("page.css")
      << "</style>\n"
      << asset(body) << "<noscript>This page draws itself with JavaScript.</noscript>\n"
      << R"(<script id="data" type="application/json">)";
  // In JSON a < can stand only within a string. Without one, no name can end the element.
  for (const char c : json_text(data)) c == '<' ? out << "\\u003c" : out << c;
  out << "</script>\n<script>\n'use strict';\n";
  for (const std::string_view script : scripts) out << asset(script);
  out << "</script>\n</html>\n";
}

void write_sweep_page(std::ostream& out, std::string_view title, std::string_view csv) {
  write_page(out, "sweep.html",
             {"elements.js", "figures.js", "spreads.js", "results.js", "sweep.js"},
             {{"title", title}, {"csv", csv}});
}

}  // namespace chromesh::coordinator
