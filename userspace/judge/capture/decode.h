// SPDX-License-Identifier: MIT
#pragma once

#include "capture/capture.h"
#include "spec/spec.h"
#include "trace/parser.h"

namespace panelkit
{

/// The capture as a trace: a recording, what it saw, and the end. `choices` are those of --map.
void decode_capture(const Capture& capture, const Spec& spec, const Strings& choices, const RecordSink& sink);

} // namespace panelkit
