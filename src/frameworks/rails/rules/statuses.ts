// The symbols that stand for a response's status. Rack raises for one that it does not know.

import { type Literal, optionOf } from "../../../index/literal.js";
import type { CallRule, CallSite } from "../../framework.js";
import { CONTROLLER, OWN_STATUSES_FACT } from "../names.js";
import { words } from "./options.js";

/** Those of Rack 2 and of Rack 3. */
const STATUSES = words(`continue switching_protocols processing early_hints ok created accepted
  non_authoritative_information no_content reset_content partial_content multi_status already_reported im_used
  multiple_choices moved_permanently found see_other not_modified use_proxy temporary_redirect permanent_redirect
  bad_request unauthorized payment_required forbidden not_found method_not_allowed not_acceptable
  proxy_authentication_required request_timeout conflict gone length_required precondition_failed payload_too_large
  content_too_large uri_too_long unsupported_media_type range_not_satisfiable expectation_failed misdirected_request
  unprocessable_entity unprocessable_content locked failed_dependency too_early upgrade_required precondition_required
  too_many_requests request_header_fields_too_large unavailable_for_legal_reasons internal_server_error not_implemented
  bad_gateway service_unavailable gateway_timeout http_version_not_supported variant_also_negotiates
  insufficient_storage loop_detected bandwidth_limit_exceeded not_extended network_authentication_required`);

function checkStatus(call: CallSite, status: Literal | undefined): void {
  if (status?.kind !== "symbol" || STATUSES.includes(status.value) || call.fact(CONTROLLER, OWN_STATUSES_FACT)) return;
  const spelling = { name: status.value, candidates: STATUSES };
  call.report(status.span, "argument-type", `\`${status.value}\` is not an HTTP status`, spelling);
}

export const STATUS_RULES: Readonly<Record<string, CallRule>> = {
  "rails/status": (call) => checkStatus(call, call.name === "head" ? call.args[0] : optionOf(call.args, "status")),
};
