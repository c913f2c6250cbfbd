#pragma once

#include <string>

#include "chromesh/coordinator/tools/audit/audit.hpp"

namespace chromesh::coordinator {

std::string audit_text(const std::string& algorithm, const AuditReport& report);

Json audit_json(const std::string& algorithm, const AuditReport& report);

}  // namespace chromesh::coordinator
