/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The table of routes. */

#pragma once

#include "server/bw-request.h"

/* Called when the headers have come, with the caller admitted. */
typedef void BwRouteFunc (BwRequest *request);

void bw_routes_attach (SoupServer *server, BwService *service);

/* An upload begins with its headers, and ends when its body has come. */
BwRouteFunc bw_upload_begin, bw_upload_end;
BwRouteFunc bw_piece_begin, bw_piece_end;
/* Removes what an earlier run left half received. */
void bw_uploads_clean (const BwService *service);

BwRouteFunc bw_route_list, bw_route_recording, bw_route_file, bw_route_decisions, bw_route_decide,
    bw_route_wall, bw_route_report;

BwRouteFunc bw_route_subjects, bw_route_merge, bw_route_split, bw_route_erase;
/* The members that say who a subject is. */
void bw_subject_append_json (GString *out, const BwRowSet *row_set, const BwEntity *subject);
/* Whether the “subject” parameter, if there is one, is the subject's name or label. */
gboolean bw_request_wants_subject (const BwRequest *request, gint64 subject_id);
