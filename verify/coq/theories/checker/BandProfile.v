(** A periodic or geometric landscape as Theorem 8 sees it: its fittest classes, decided exactly, and its gaps. *)

From CrowKimura Require Export BandTheorem Orbits.
From CrowKimura Require Import Landscapes.

Record profile := Profile {
  top : number;
  tail_start : Z;
  tail_period : Z;
  is_fittest : Z -> bool;
  gap_in : Z -> interval;
  gaps_from : Z -> interval;
  alternates : bool
}.

Record describes (s : setting) (P : profile) : Prop := {
  top_ok : value (top P) = landscape_of s (peak_of s);
  tail_ok : (0 <= peak_of s < tail_start P /\ 0 < tail_period P)%Z;
  peak_ok : forall j, (0 <= j)%Z -> 0 <= gap s j /\ ((peak_of s < j)%Z -> 0 < gap s j);
  is_fittest_ok : forall j, (0 <= j)%Z -> is_fittest P j = fittest s j;
  gap_in_ok : forall j, (0 <= j)%Z -> gap s j ∈ gap_in P j;
  gaps_from_ok : forall cut j, (tail_start P <= cut <= j)%Z -> gap s j ∈ gaps_from P cut;
  gaps_rise : forall j, (tail_start P <= j)%Z -> gap s j <= gap s (j + tail_period P);
  alternates_ok : alternates P = true -> forall j, (tail_start P <= j)%Z -> gap s (j + 2) = gap s j
}.

Definition difference (x y : number) : bigQ := exactly Sub (exact x) (exact y).

Lemma difference_ok x y : of_rational (difference x y) = value x - value y.
Proof. unfold difference. now rewrite exactly_ok, !exact_ok. Qed.

Lemma equal_spec x y : BoolSpec (value x = value y) (value x <> value y) (holds Equal x y).
Proof. unfold holds. rewrite compare_ok, !exact_ok. unfold order. repeat destruct Rlt_dec; constructor; lra. Qed.

(** For a number that is at least one of X and at most one of Y. *)
Definition through X Y := Interval (lo X) (hi Y).

Lemma through_ok x y z X Y : x ∈ X -> y ∈ Y -> x <= z <= y -> z ∈ through X Y.
Proof. unfold inside. cbn [through lo hi]. lra. Qed.

Section Profiles.
  Variables (bits : bigZ) (mu : R) (a : Z) (m : nat).

  Definition periodic_profile (head period : list number) : option profile :=
    let (h, q) := (entries head, entries period) in
    require ((0 <=? a) && (a <? h) && (0 <? q))%Z in
    let r := cyclic as_is head period in
    let M := r a in
    require every (fun j => holds LessEqual (r j) M) 0 a && every (fun j => holds Less (r j) M) (a + 1) (h + q - 1) in
    let gaps := cyclic (fun n => around bits (difference M n)) head period in
    let? tail := hull_over gaps h (h + q - 1) in
    Some (Profile M h q (cyclic (fun n => holds Equal n M) head period) gaps (fun _ => tail)
                  (every (fun j => holds Equal (r (j + 2)%Z) (r j)) h (h + q - 1))).

  Lemma periodic_profile_ok head period :
    whenever (periodic_profile head period) (describes (Setting (fitness_of 0 (Periodic head period)) mu a m)).
  Proof.
    apply whenever_require. rewrite !andb_true_iff, Z.leb_le, !Z.ltb_lt. intros [[Ha Hh] Hq].
    generalize (as_periodic_ok 0 (Periodic head period)). cbn [as_periodic]. rewrite (proj2 (Z.ltb_lt _ _) Hq).
    generalize (fitness_of 0 (Periodic head period)). intros r [repeating E]. set (s := Setting _ _ _ _).
    apply whenever_require. intros [before after]%andb_prop. set (gaps := cyclic (fun n => around _ _) _ _).
    assert (Hgaps : forall j, r a - r j ∈ gaps j).
    { intros j. unfold gaps. rewrite (cyclic_map (fun n => around _ _)), !E, <- difference_ok. apply around_ok. }
    assert (seen : forall first j, (first <= entries head /\ first <= j)%Z ->
                   exists i, (first <= i <= entries head + entries period - 1)%Z /\ r j = r i).
    { intros first j [? Hj]. destruct (last_new_ok repeating (conj Hj (Z.le_refl j))) as (i & Hi & ?).
      exists i. unfold last_new in Hi. split; [lia | easy]. }
    pose proof (fun x i Hi => hull_over_ok gaps (entries head) (entries head + entries period - 1) x i Hi) as Htail.
    destruct hull_over as [tail|]; [|easy]. destruct repeating as [_ same].
    split; unfold gap; cbn [s landscape_of peak_of top tail_start tail_period is_fittest gap_in gaps_from alternates].
    - now rewrite E.
    - lia.
    - intros j Hj. destruct (Z_le_gt_dec j a).
      + generalize (holds_ok _ _ _ (every_ok before j ltac:(lia))). rewrite <- !E. split; [lra | lia].
      + destruct (seen (a + 1)%Z j) as (i & Hi & ->); [lia|].
        generalize (holds_ok _ _ _ (every_ok after i Hi)). rewrite <- !E. lra.
    - intros j _. rewrite (cyclic_map (fun n => holds _ _ _)). unfold fittest. cbn [s landscape_of peak_of].
      case equal_spec; rewrite <- !E; now destruct Req_EM_T.
    - intros j _. apply Hgaps.
    - intros cut j Hj. destruct (seen (entries head) j) as (i & Hi & ->); [lia|]. apply (Htail _ i Hi), Hgaps.
    - intros j Hj. rewrite (same (j + entries period)%Z j); [lra | lia | easy |].
      now rewrite <- Zplus_mod_idemp_r, Z_mod_same_full, Z.add_0_r.
    - intros test j Hj. destruct (counterpart _ _ _ Hq Hj) as (i & [Hi _] & Hi' & congruent).
      generalize (holds_ok _ _ _ (every_ok test i ltac:(lia))). rewrite <- !E, (same i j) by easy.
      rewrite (same (i + 2) (j + 2))%Z; [lra | lia | lia |]. now rewrite Zplus_mod, congruent, <- Zplus_mod.
  Qed.

  (** The gaps 1 - ratio^j come from a recurrence without cancellation. *)
  Definition geometric_profile (ratio : number) (last : Z) : option profile :=
    require (a =? 0)%Z && holds Less 0 ratio && holds Less ratio 1 in
    let (factor, step) := (enclose bits ratio, around bits (difference 1 ratio)) in
    let gaps := rightwards (fun _ G => add bits step (mul bits factor G)) 0 last (integer 0) in
    Some (Profile 1 1 1 (fun j => j =? 0)%Z gaps (fun cut => through (gaps cut) (integer 1)) false).

  Lemma geometric_profile_ok ratio last :
    whenever (geometric_profile ratio last) (describes (Setting (powerRZ (value ratio)) mu a m)).
  Proof.
    apply whenever_require. rewrite !andb_true_iff, Z.eqb_eq. intros [[-> pos%holds_ok] small%holds_ok].
    assert (one : value 1 = 1) by apply Rmult_1_r. rewrite value_0 in pos. rewrite one in small.
    set (s := Setting _ _ _ _). set (gaps := rightwards _ _ _ _).
    assert (next : forall j, gap s (j + 1) = value 1 - value ratio + value ratio * gap s j).
    { intros j. unfold gap. cbn [s landscape_of peak_of]. rewrite one, powerRZ_add by lra. simpl. ring. }
    assert (below_one : forall j, gap s j < 1).
    { intros j. generalize (powerRZ_lt _ j pos). unfold gap. cbn [s landscape_of peak_of powerRZ]. lra. }
    assert (rise : forall j, gap s j < gap s (j + 1)) by (intros j; rewrite next; specialize (below_one j); nra).
    assert (rising : forall i j, (i <= j)%Z -> gap s i <= gap s j).
    { intros i j H. apply (upward (fun k => gap s i <= gap s k) i j); [lra | | lia].
      intros k _. generalize (rise k). lra. }
    pose proof (gap_peak s) as first. cbn [s peak_of] in first.
    assert (after : forall j, (0 < j)%Z -> 0 < gap s j).
    { intros j Hj. generalize (rise 0%Z), (rising (0 + 1)%Z j ltac:(lia)). lra. }
    assert (Hgaps : forall j, (0 <= j)%Z -> gap s j ∈ gaps j).
    { intros j Hj. apply (upward (fun k => gap s k ∈ gaps k) 0 j); [| |lia]; unfold gaps.
      - rewrite rightwards_first, first. apply integer_ok.
      - intros k Hk IH. rewrite rightwards_next, next, <- difference_ok by easy. auto using around_ok with enclosure. }
    split; cbn [peak_of top tail_start tail_period is_fittest gap_in gaps_from alternates]; try easy.
    - intros j Hj. split; [rewrite <- first|]; auto.
    - intros j Hj. case Z.eqb_spec; [intros -> | generalize (after j); intros H ?; specialize (H ltac:(lia))];
        case fittest_spec; (easy || lra).
    - intros cut j Hj. apply (through_ok (gap s cut) 1); [apply Hgaps; lia | apply integer_ok |].
      split; [now apply rising | apply Rlt_le, below_one].
    - intros j _. apply Rlt_le, rise.
  Qed.

  (** The gaps are quick to look up as far as the class [last]. *)
  Definition profile_of (l : landscape) (last : Z) : option profile :=
    match l with
    | Periodic head period => periodic_profile head period
    | Formula (Power (Constant ratio) Index) => geometric_profile ratio last
    | _ => None
    end.

  Lemma profile_of_ok l last :
    whenever (profile_of l last) (fun P =>
      (fun N => fitness_of N l) = (fun _ => fitness_of 0 l) /\ describes (Setting (fitness_of 0 l) mu a m) P).
  Proof.
    destruct l as [head period | | [| | | | | [ratio | | | | | |] [] |]]; try exact I.
    - now apply (whenever_weaken (periodic_profile_ok head period)).
    - now apply (whenever_weaken (geometric_profile_ok ratio last)).
  Qed.
End Profiles.
