"""Tests two sites for disjoint paths by searching from both at once, so that neither search need cross a hub."""

from planner.core.graph.flow import STAMP, WORK, Flow, carry, drain
from planner.core.graph.kernel import inner


@inner
def _meeting_node(flow: Flow, source: int, sink: int) -> int:
    # `seen` and `via` lead back to the source; `behind` and `onward` lead on to the sink. Whichever search
    # would have scanned fewer arcs goes next. Returns −1 if the source's side runs out, and −2 if the sink's does.
    start, open_end, head, tail, room, carried = (
        flow.start,
        flow.open_end,
        flow.head,
        flow.tail,
        flow.room,
        flow.carried,
    )
    seen, via, queue, shift, sites = flow.seen, flow.via, flow.queue, flow.shift, len(flow.seen) - flow.shift
    behind, onward, waiting = flow.behind, flow.onward, flow.waiting
    flow.tally[STAMP] += 1
    stamp = flow.tally[STAMP]
    seen[source], queue[0], behind[sink], waiting[0] = stamp, source, stamp, sink
    done, count, scanned, back_done, back_count, back_scanned = 0, 1, 0, 0, 1, 0
    while done < count and back_done < back_count:
        node, last = queue[done], waiting[back_done]
        site = last - shift if last >= sites else last
        ahead, back = scanned + open_end[node] - start[node], back_scanned + open_end[site] - start[site]
        flow.tally[WORK] += 1
        if ahead <= back:
            done, scanned, slot, used = done + 1, ahead + 1, start[node], flow.first_used[node]
            while slot < open_end[node] or used >= 0:
                if slot < open_end[node]:
                    step, other, is_open, slot = slot, head[slot], carried[slot] < room[slot], slot + 1
                else:
                    step, other, is_open, used = ~used, tail[used], carried[used] > 0, flow.next_used[used]
                if is_open and seen[other] != stamp:
                    seen[other], via[other], queue[count] = stamp, step, other
                    count += 1
                    if behind[other] == stamp:
                        return other
            continue
        back_done, back_scanned = back_done + 1, back + 1
        # A site is entered by the twins of the arcs that leave it, and a node is also reached by undoing its own flow.
        own, is_left_from = open_end[last] - start[last], shift > 0 and last < sites
        for at in range(own + (1 if is_left_from else open_end[site] - start[site])):
            if at < own:
                step, other, is_open = ~(start[last] + at), head[start[last] + at], carried[start[last] + at] > 0
            else:
                step = start[site + shift] if is_left_from else flow.slot[flow.arc[start[site] + at - own] ^ 1]
                other, is_open = tail[step], carried[step] < room[step]
            if is_open and behind[other] != stamp:
                behind[other], onward[other], waiting[back_count] = stamp, step, other
                back_count += 1
                if seen[other] == stamp:
                    return other
    return -1 if done == count else -2


@inner
def smaller_end(flow: Flow, one: int, other: int, paths: int) -> int:
    """−1 if the sites have that many paths of one unit. Otherwise the one on the smaller side of the cut."""
    sink = other + flow.shift
    for _ in range(paths):
        middle = _meeting_node(flow, one, sink)
        if middle < 0:
            drain(flow)
            return one if middle == -1 else other
        node = middle
        while node != one:
            step = flow.via[node]
            node = flow.tail[step] if step >= 0 else flow.head[~step]
            carry(flow, step, 1)
        while middle != sink:
            step = flow.onward[middle]
            middle = flow.head[step] if step >= 0 else flow.tail[~step]
            carry(flow, step, 1)
    drain(flow)
    return -1
