//! Limits, targets and merges, as a run of weeks meets them.

use crate::workplace::{Workplace, answer};

#[test]
fn a_node_limit_stops_at_the_same_place_each_time_and_loses_nothing() {
    let place = Workplace::new();
    for (index, search) in
        ["count gray -n 4 --open", "longest snake -n 9 --stop-at 184"].iter().enumerate()
    {
        let limited =
            |out: &str| format!("{search} --threads 1 --node-limit 300 --out {out}{index}");
        let [one, other] = ["a", "b"].map(|out| place.json(&limited(out), 3));
        assert!(one["nodes"].as_u64() >= Some(300) && one["nodes"] == other["nodes"], "{search}");
        let rest = place.json(&format!("resume a{index} --node-limit none"), 0);
        assert_eq!(answer(&rest), answer(&place.json(search, 0)));
    }
    place.write("c.ron", r#"(goal: "count", family: "beckett", n: 7, node_limit: 1000)"#);
    place.run("run c.ron --out c").exits(3);
    place.run("resume c").exits(3).says("stored node limit of 1000");
    place.run("run c.ron --node-limit many").exits(2).says("1e9");
}

#[test]
fn a_hunt_goes_on_to_a_higher_target_as_if_it_had_never_stopped() {
    let place = Workplace::new();
    for (index, (hunt, low, high)) in
        [("snake -n 9", 170, 184), ("coil -n 11 --spread 3", 150, 192)].iter().enumerate()
    {
        let first = place.json(&format!("longest {hunt} --stop-at {low} --out {index}"), 0);
        let second = place.json(&format!("resume {index} --stop-at {high}"), 0);
        let whole = place.json(&format!("longest {hunt} --stop-at {high}"), 0);
        assert_eq!((answer(&second), &second["nodes"]), (answer(&whole), &whole["nodes"]));
        assert!(second["nodes"].as_u64() >= first["nodes"].as_u64());
        assert_eq!(
            place.json(&format!("resume {index} --stop-at {low}"), 0)["best"],
            second["best"]
        );
    }
}

#[test]
fn a_proof_that_is_resumed_for_a_moment_shows_the_code_in_best_txt() {
    let place = Workplace::new();
    place.run("longest snake -n 8 --stop-at 90 --out later").exits(0);
    place.run("longest snake -n 8 --engine backtrack --time-limit 0 --out run").exits(3);
    place.write("run/best.txt", place.read("later/best.txt"));
    assert!(place.json("resume run", 3)["best"]["length"].as_u64() >= Some(90));
}

#[test]
fn merging_again_keeps_the_work_of_the_merged_hunt() {
    let place = Workplace::new();
    let nodes = |command: &str| place.json(command, 3)["nodes"].as_u64().unwrap();
    let shard = |i| nodes(&format!("longest snake -n 9 --node-limit 1e5 --shard {i}/2 --out {i}"));
    let shards = shard(0) + shard(1);
    assert_eq!(nodes("merge 0 1 --out all"), shards);
    let resumed = nodes("resume all");
    assert!(resumed > shards);
    assert_eq!(nodes("merge 0 1 --out all"), resumed);
}

#[test]
fn a_merge_notices_that_no_shard_met_the_head_start() {
    let place = Workplace::new();
    for shard in 0..2 {
        place.run(&format!("longest snake -n 6 --shard {shard}/2 --out {shard}")).exits(0);
    }
    place.run("merge 0 1 --out sound").exits(0);
    for shard in 0..2 {
        place.shell(&format!("rm {shard}/checkpoint*")).exits(0);
        let result = place.read(&format!("{shard}/result.ron"));
        let kept = result.lines().filter(|line| !line.contains("\"labelled\""));
        place.write(&format!("{shard}/result.ron"), kept.collect::<Vec<_>>().join("\n"));
    }
    place.run("merge 0 1 --out unsound").exits(2).says("missed the code");
}

#[test]
fn paths_of_six_bits_take_fewer_threads_and_not_a_slower_method() {
    let place = Workplace::new();
    let count = "count gray -n 6 --open --threads 5 --memory 2100MiB --time-limit 0";
    place.run(count).exits(3).says("using 2 of 5 threads");
}

#[test]
fn the_default_memory_keeps_within_an_allocation() {
    let place = Workplace::new();
    let ran = place.shell("SLURM_MEM_PER_NODE=100 cubewalk longest snake -n 24 --time-limit 0");
    ran.exits(2).says("needs --memory");
}

#[test]
fn a_name_cannot_leave_the_folder_of_runs() {
    let place = Workplace::new();
    let absolute = place.path("elsewhere").display().to_string();
    for name in ["", ".", "../up", "a/../../up", &absolute] {
        place.write("c.ron", format!(r#"(name: {name:?}, goal: "count", family: "gray", n: 3)"#));
        place.run("run c.ron").exits(2).says("c.ron:1").says("runs/");
        place.run("run c.ron -n 2..3").exits(2).says("runs/");
    }
    assert_eq!(std::fs::read_dir(place.path("")).unwrap().count(), 1);
}
