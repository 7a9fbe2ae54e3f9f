use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::Desk;

fn assert_same_run(desk: &Desk, folder: &str) {
    let rows = desk.stable_rows(folder);
    assert_eq!(rows, desk.stable_rows("plain"));
    for mesh in rows.iter().map(|row| &row["mesh"]) {
        assert_eq!(
            desk.read(&format!("{folder}/{mesh}")),
            desk.read(&format!("plain/{mesh}"))
        );
    }
}

#[test]
fn a_killed_run_resumes_without_redoing_rows() {
    let desk = Desk::new();
    let run = "run classic singular --meshes --threads 2";
    desk.expect(0, &format!("{run} --out plain"));

    let mut child = desk
        .command(&format!("{run} --out killed"))
        .stderr(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    BufReader::new(child.stderr.as_mut().unwrap())
        .lines()
        .nth(9);
    child.kill().unwrap();
    child.wait().unwrap();
    // The worst that a kill can do is to cut the last row short, here after all but its last byte.
    let saved = desk.read("killed/results.csv");
    let lines: Vec<&str> = saved.lines().take(11).collect();
    desk.write(
        "killed/results.csv",
        &lines.join("\n")[..lines.join("\n").len() - 1],
    );
    desk.write(
        "killed/run.json",
        &desk
            .read("killed/run.json")
            .replace("\"complete\": true", "\"complete\": false"),
    );

    desk.refuses(
        &format!("{run} --out killed --resume --epsilon 1"),
        "option epsilon differs",
    );
    desk.refuses(
        "run classic --meshes --out killed --resume",
        "corpus differs",
    );
    assert!(
        desk.expect(0, &format!("{run} --out killed --resume"))
            .err
            .starts_with("[10/92]")
    );
    assert!(
        lines[..10]
            .iter()
            .all(|line| desk.read("killed/results.csv").contains(line))
    );
    assert_same_run(&desk, "killed");
}

#[test]
fn a_row_that_keeps_killing_the_process_is_recorded_and_passed() {
    let desk = Desk::new();
    desk.write("c.txt", "x^2+y^2-1\nx-y^2\ny-x^3\n");
    for (log, status) in [("2\n", "ok"), ("2\n2 alone\n2\n", "budget")] {
        // What a kill during the second row leaves behind.
        desk.expect(0, "run c.txt --out o");
        let saved = desk.read("o/results.csv");
        desk.write(
            "o/results.csv",
            &saved.split_inclusive('\n').take(2).collect::<String>(),
        );
        desk.write(
            "o/run.json",
            &desk
                .read("o/run.json")
                .replace("\"complete\": true", "\"complete\": false"),
        );
        desk.write("o/started.log", log);

        desk.expect(0, "run c.txt --out o --resume");
        assert_eq!(
            crate::column(&desk.rows("o"), "status"),
            ["ok", status, "ok"]
        );
        assert!(!desk.path("o/started.log").exists());
    }
}

#[test]
fn merged_shards_equal_a_plain_run() {
    let desk = Desk::new();
    let run = "run classic --filter ^[a-c] --algorithm pv,cxy --meshes";
    desk.expect(0, &format!("{run} --out plain"));
    (1..=3)
        .for_each(|shard| drop(desk.expect(0, &format!("{run} --shard {shard}/3 --out s{shard}"))));
    desk.expect(0, "merge s3 s1/results.csv s2 --out merged");
    assert_same_run(&desk, "merged");

    desk.expect(0, &format!("{run} --shard 3/3 --max-depth 500 --out other"));
    desk.write(
        "cut/results.csv",
        &(desk
            .read("s3/results.csv")
            .lines()
            .take(3)
            .collect::<Vec<_>>()
            .join("\n")
            + "\n"),
    );
    desk.write("cut/run.json", &desk.read("s3/run.json"));
    desk.refuses("merge s1 s3 --out m", "shard 2/3 is missing");
    desk.refuses("merge s1 s2 s2 s3 --out m", "shard 2 is given twice");
    desk.refuses("merge s1 s2 other --out m", "not of the same run");
    desk.refuses("merge s1 s2 cut --out m", "missing or doubled");
    desk.refuses("merge s1 s2 s3 --out s1", "one of the shards");
}
