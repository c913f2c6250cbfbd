#pragma once

#include <string>

#include "chromesh/coordinator/audit/audit.hpp"

namespace chromesh::coordinator {

std::string audit_text(const std::string& algorithm, const AuditReport& report);

/// One JSON object.
std::string audit_json(const std::string& algorithm, const AuditReport& report);

}  // namespace chromesh::coordinator
