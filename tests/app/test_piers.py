import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import update
from typer.testing import CliRunner

import pierwise
from app.cli.main import cli
from app.db.piers import Revision
from app.services import late
from structures.dynamics.check_schema import TimeHistoryCheck

LOW_CYLINDER = {"material": "concrete", "strengths_mpa": [16.0], "label": "Lift 2", "tested_on": "2026-04-01"}


@pytest.fixture
def api(database_url, make_client):
    return make_client(database_url=database_url, jobs=False)


def store(client, case, **fields):
    response = client.post("/v1/piers", json={**case, **fields})
    assert response.status_code == 201, response.text
    return response.headers["Location"]


def taller(case, height_m):
    return {**case, "pier": {**case["pier"], "height_m": height_m}}


def test_an_edit_adds_a_revision_and_leaves_the_earlier_one(api, pier_a):
    url = store(api, pier_a, tags=["route-7", " 国道 ", "route-7"])
    first = api.get(url)
    assert first.json()["case"] == pier_a
    assert first.json()["tags"] == ["route-7", "国道"]

    second = api.put(url, json=taller(pier_a, 9.0), headers={"If-Match": first.headers["ETag"]})

    assert second.headers["ETag"] == '"2"'
    assert second.json()["tags"] == ["route-7", "国道"]
    assert api.get(f"{url}/revisions/1").json() == first.json()
    assert api.get(f"{url}/revisions").json()["items"] == [second.json(), first.json()]
    assert api.get(f"{url}/revisions/3").status_code == 404
    assert api.put(url, json=taller(pier_a, 9.0), headers={"If-Match": 'W/"2"'}).json()["revision"] == 2


def test_an_edit_needs_the_latest_etag(client, pier_a):
    url = store(client, pier_a)
    assert client.put(url, json=taller(pier_a, 9.0)).status_code == 428
    client.post(f"{url}/tests", json=LOW_CYLINDER)
    stale = {"If-Match": '"1"'}
    assert client.put(url, json=taller(pier_a, 9.0), headers=stale).status_code == 412
    assert client.delete(url, headers=stale).status_code == 412
    assert client.get(url).json()["case"] == pier_a


def test_of_concurrent_edits_one_wins_and_concurrent_tests_all_count(api, pier_a):
    url = store(api, pier_a)

    def edit(height_m):
        return api.put(url, json=taller(pier_a, height_m), headers={"If-Match": '"1"'})

    with ThreadPoolExecutor(8) as threads:
        edits = list(threads.map(edit, range(8, 16)))
        list(threads.map(lambda _: api.post(f"{url}/tests", json=LOW_CYLINDER), range(8)))

    assert sorted(response.status_code for response in edits) == [200] + [412] * 7
    pier = api.get(url).json()
    assert pier["case"] == next(response for response in edits if response.is_success).json()["case"]
    assert (pier["revision"], pier["strengths"][0]["results"]) == (10, 8)


def test_defaults_follow_an_edit(client):
    pier = {
        "height_m": 8,
        "section": {"shape": "circular", "diameter_m": 2},
        "superstructure_weight_kn": 3000,
    }
    url = store(client, {"name": "P1", "pier": pier})
    case = client.get(url).json()["case"]
    case["pier"] |= {"superstructure_weight_kn": 5000, "concrete": {"fck_mpa": 40}}
    complete = client.put(url, json=case, headers={"If-Match": "1"}).json()["complete_case"]["pier"]
    assert (complete["dead_reaction_kn"], complete["concrete"]["ec_mpa"]) == (5000, 31000)


def test_piers_are_found_by_tag_and_name_a_page_at_a_time(api, pier_a):
    for name, tags in [("P1", ["a"]), ("P2 100%", ["a", "b"]), ("P3", []), ("P4", ["a"])]:
        url = store(api, pier_a, name=name, tags=tags)
    api.put(url, json={**pier_a, "name": "P4", "tags": ["b"]}, headers={"If-Match": "*"})

    def names(**query):
        page = api.get("/v1/piers", params={"limit": 1, **query}).json()
        rest = names(**query | {"cursor": page["next_cursor"]}) if page["next_cursor"] else []
        return [pier["name"] for pier in page["items"]] + rest

    assert names() == ["P4", "P3", "P2 100%", "P1"]
    assert names(tag="a") == ["P2 100%", "P1"]
    assert names(name="%") == names(name="p2") == ["P2 100%"]


def test_test_results_change_pf_until_they_are_withdrawn(any_client, pier_a):
    url = store(any_client, pier_a)
    before = any_client.get(f"{url}/assessment").json()
    assert before == any_client.post("/v1/assessments", json=pier_a).json()

    test = any_client.post(f"{url}/tests", json=LOW_CYLINDER)

    (strength,) = test.json()["strengths"]
    factor = {"distribution": "lognormal", "mean_factor": strength["mean_factor"], "cov": strength["cov"]}
    after = any_client.get(f"{url}/assessment").json()
    by_hand = any_client.post("/v1/assessments", json={**pier_a, "variables": {"fc": factor}}).json()
    assert after["pf"] == by_hand["pf"] != pytest.approx(before["pf"], rel=0.01)
    assert after["directions"]["along"]["mean"]["fc_mpa"] == pytest.approx(23.5 * strength["mean_factor"])
    assert "the lowest 16 MPa" in after["warnings"][0]
    assert any_client.get(f"{url}/assessment?revision=1").json() == before

    assert any_client.delete(test.headers["Location"]).status_code == 204
    assert any_client.get(f"{url}/assessment").json() == before
    assert any_client.get(f"{url}/tests").json()["items"] == []
    assert any_client.get(test.headers["Location"]).json()["withdrawn_in_revision"] == 3


def test_results_count_once_through_an_edit_and_against_the_new_specified_strength(client, pier_a):
    url = store(client, pier_a)
    posted = client.post(f"{url}/tests", json={"material": "concrete", "strengths_mpa": [26.0]}).json()
    any_revision = {"If-Match": "*"}
    edited = client.put(url, json=taller(client.get(url).json()["case"], 9), headers=any_revision).json()
    assert (edited["strengths"], edited["warnings"]) == (posted["strengths"], [])

    twice = client.put(url, json=edited["complete_case"], headers=any_revision)
    assert twice.json()["errors"][0]["field"] == "variables.fc"

    pier_a["pier"]["concrete"] = {"fck_mpa": 30}
    assert "below the specified 30 MPa" in client.put(url, json=pier_a, headers=any_revision).text
    pier_a["pier"]["concrete"] = {"fck_mpa": 120}
    refusal = client.put(url, json=pier_a, headers=any_revision)
    assert refusal.json()["errors"][0]["field"] == "pier.concrete.fck_mpa"


def test_bad_input_is_named_and_stores_nothing(client, pier_a):
    url = store(client, pier_a)
    for path, body, field in [
        ("/v1/piers", {"pier": pier_a["pier"]}, "name"),
        ("/v1/piers", {**pier_a, "tags": ["a", " "]}, "tags.1"),
        ("/v1/piers", taller(pier_a, 7500), "pier.height_m"),
        (f"{url}/tests", {"material": "concrete", "strengths_mpa": [28, 290]}, "strengths_mpa.1"),
        (f"{url}/tests", {"material": "steel", "strengths_mpa": []}, "strengths_mpa"),
        (f"{url}/optimizations", {}, "target_pf"),
        (f"{url}/optimizations", {"target_pf": 0.01, "pier": pier_a["pier"]}, "pier"),
    ]:
        response = client.post(path, json=body)
        assert (response.status_code, response.json()["errors"][0]["field"]) == (422, field)
    assert [pier["revision"] for pier in client.get("/v1/piers").json()["items"]] == [1]


def test_a_request_that_is_sent_again_creates_nothing_more(api, pier_a):
    once = {"Idempotency-Key": "pier"}
    (url,) = {api.post("/v1/piers", json=pier_a, headers=once).headers["Location"] for _ in range(2)}
    for _ in range(2):
        api.post(f"{url}/tests", json=LOW_CYLINDER, headers={"Idempotency-Key": "test"})
    assert api.get(url).json()["strengths"][0]["results"] == 1


def test_an_optimization_records_its_revision_which_outlives_the_pier(any_client, pier_a):
    url = store(any_client, pier_a)
    any_client.post(f"{url}/tests", json=LOW_CYLINDER)
    options = {"target_pf": 0.048, "buildable": False}

    old = any_client.post(f"{url}/optimizations?wait=60&revision=1", json=options).json()
    new = any_client.post(f"{url}/optimizations?wait=60", json=options).json()

    assert (old["pier_revision"], new["pier_revision"], f"/v1/piers/{new['pier_id']}") == (1, 2, url)
    inline = any_client.post("/v1/optimizations?wait=60", json=pier_a | options).json()
    assert old["result"] == inline["result"] != new["result"]
    assert any_client.delete(url).status_code == 204
    assert any_client.get(url).status_code == 404
    assert any_client.get("/v1/piers").json()["items"] == []
    recorded = any_client.get(f"{url}/revisions/2").json()["complete_case"]
    assert recorded == {name: new["request"][name] for name in recorded}


def test_a_batch_takes_stored_piers_by_tag_or_id(any_client, pier_a):
    ids = [store(any_client, pier_a, tags=tags).rpartition("/")[2] for tags in (["a"], [], ["a"])]
    any_client.post(f"/v1/piers/{ids[2]}/tests", json=LOW_CYLINDER)
    options = {"target_pf": 0.048, "buildable": False}

    def rows(**piers):
        batch = any_client.post("/v1/batches?wait=60", json=options | piers)
        found = any_client.get(f"{batch.headers['Location']}/rows").json()["items"]
        return [(row["pier_id"], row["pier_revision"], row["status"]) for row in found]

    assert rows(tag="a") == [(ids[0], 1, "succeeded"), (ids[2], 2, "succeeded")]
    assert rows(pier_ids=[ids[1]]) == [(ids[1], 1, "succeeded")]
    unknown = any_client.post("/v1/batches", json={**options, "pier_ids": [ids[0], "gone"]})
    assert unknown.json()["errors"][0]["field"] == "pier_ids.1"


def test_a_revision_that_this_release_would_refuse_still_reads_whole_and_can_be_mended(client, pier_a):
    url = store(client, pier_a)
    old = {**taller(pier_a, 900), "field_of_another_release": 1}
    with client.service.sessions.begin() as session:
        session.execute(update(Revision).values(sent_case=old, complete_case=old))
    assert client.get(url).json()["case"] == client.get("/v1/piers").json()["items"][0]["case"] == old
    assert "pier.height_m" in client.get(f"{url}/assessment").json()["detail"]
    assert client.put(url, json=pier_a, headers={"If-Match": '"1"'}).status_code == 200


def test_a_low_strength_reaches_every_result_of_the_revisions_that_have_it(any_client, pier_a):
    def post(path, body):
        return any_client.post(path, json=body).raise_for_status().json()

    def is_noted(assessment):
        noted = [notice for notice in assessment["notices"] if notice["code"] == "pier.low_strength"]
        assert all(notice["understates_pf"] and notice["text"] in assessment["warnings"] for notice in noted)
        return len(noted) == 1

    pier_id = post("/v1/piers", pier_a)["id"]
    url, target = f"/v1/piers/{pier_id}", {"target_pf": 0.048, "buildable": False}
    test = post(f"{url}/tests", {"material": "concrete", "strengths_mpa": [20, 28]})
    (warning,) = test["warnings"]

    batch = post("/v1/batches?wait=60", {"cases": [pier_a], "pier_ids": [pier_id], **target})
    plain, stored = any_client.get(f"/v1/batches/{batch['id']}/rows").json()["items"]
    assert warning not in plain["warnings"]
    assert warning in stored["warnings"]
    assert stored["doubtful_pf"]

    any_client.delete(f"{url}/tests/{test['id']}")
    for revision, expected in ((1, False), (2, True), (3, False)):
        run = post(f"{url}/optimizations?wait=60&revision={revision}", target)
        assert [is_noted(run["result"][name]["assessment"]) for name in ("initial", "continuous")] == [
            expected
        ] * 2
        assert (warning in [doubt["text"] for doubt in run["summary"]["doubts"]]) == expected
        assert (warning in run["message"]) == expected
        assert is_noted(any_client.get(f"{url}/assessment?revision={revision}").json()) == expected


def test_a_low_strength_reaches_a_check_by_time_history(client, pier_a, tmp_path, monkeypatch):
    url = client.post("/v1/piers", json=pier_a).headers["Location"]
    test = client.post(f"{url}/tests", json={"material": "steel", "strengths_mpa": [300]})
    (warning,) = test.json()["warnings"]
    run = client.post(f"{url}/optimizations?wait=60", json={"target_pf": 0.048, "buildable": False})

    check = client.post(f"{run.headers['Location']}/time-history-check", json={"runs": 256}).json()
    assert (check["notices"][0]["code"], check["warnings"].count(warning)) == ("pier.low_strength", 1)

    # Each real check takes over a second.
    bare = TimeHistoryCheck.model_validate(check | {"notices": check["notices"][1:], "warnings": []})
    monkeypatch.setitem(vars(late), "check_by_time_history", lambda _: bare)
    (tmp_path / "run.json").write_bytes(run.content)
    printed = CliRunner().invoke(cli, ["check", str(tmp_path / "run.json"), "--json"])
    assert json.loads(printed.stdout)["warnings"] == check["warnings"]
    for path in (url, f"{url}/assessment"):
        assert pierwise.check_by_time_history(client.get(path).json()).warnings.count(warning) == 1
