(** Every irreducible model has an equilibrium.

    For a trial eigenvalue x, rows 0..n-1 determine q_0 = 1, q_1, ..., q_n as polynomials in x. Their largest roots
    increase with n. At the largest root of q_(N+1) the last row holds as well, and q_0..q_N are positive. *)

From CrowKimura Require Import Balance.

(** From its root onwards, [next] grows faster than [this], which is positive there. *)
Record overtakes (this next : R -> R) (root : R) : Prop := {
  this_continuous : continuity this;
  next_continuous : continuity next;
  next_root : next root = 0;
  this_pos : forall x, root <= x -> 0 < this x;
  ratio_grows : forall x y, root <= x < y -> next x / this x < next y / this y
}.

Lemma overtakes_pos this next root x : overtakes this next root -> root < x -> 0 < next x.
Proof.
  intros [_ _ zero pos grows] Hx. specialize (grows root x ltac:(lra)). specialize (pos x ltac:(lra)).
  rewrite zero in grows. replace (next x) with (next x / this x * this x) by (field; lra). nra.
Qed.

Lemma overtakes_step prev this root d f b :
  0 < f -> 0 < b -> overtakes prev this root ->
  exists root', root < root' /\ overtakes this (fun x => ((x - d) * this x - f * prev x) / b) root'.
Proof.
  intros Hf Hb H. pose proof (fun x => overtakes_pos _ _ _ x H) as pos. destruct H as [Cprev Cthis zero prev_pos grows].
  set (next x := ((x - d) * this x - f * prev x) / b). pose proof (Rinv_0_lt_compat b Hb) as Hb'.
  assert (Cnext : continuity next) by (unfold next; reg).
  assert (slope : forall x y, root < x < y -> next x / this x + (y - x) / b < next y / this y).
  { intros x y Hxy. assert (0 < prev x /\ 0 < prev y /\ 0 < this x /\ 0 < this y) as (? & ? & ? & ?).
    { repeat split; (apply prev_pos || apply pos); lra. }
    assert (falls : prev y / this y < prev x / this x).
    { rewrite <- (Rinv_div (this y)), <- (Rinv_div (this x)). apply Rinv_lt_contravar; [|apply grows; lra].
      apply Rmult_lt_0_compat; now apply Rdiv_lt_0_compat. }
    apply (Rmult_lt_compat_l (f / b)) in falls; [|now apply Rdiv_lt_0_compat].
    replace (next x / this x) with ((x - d) / b - f / b * (prev x / this x)) by (unfold next; field; lra).
    replace (next y / this y) with ((y - d) / b - f / b * (prev y / this y)) by (unfold next; field; lra). lra. }
  assert (starts : next root < 0).
  { unfold next. rewrite zero. assert (0 < f * prev root) by auto using Rmult_lt_0_compat, Rle_refl. nra. }
  assert (exists far, root < far /\ 0 < next far) as (far & Hfar & ends).
  { set (g := next (root + 1) / this (root + 1)). set (far := root + 1 + b * (g * g + 1)).
    assert (root + 1 < far) by (unfold far; nra). exists far. split; [lra|].
    specialize (slope (root + 1) far ltac:(lra)). specialize (pos far ltac:(lra)). fold g in slope.
    replace ((far - (root + 1)) / b) with (g * g + 1) in slope by (unfold far; field; lra).
    replace (next far) with (next far / this far * this far) by (field; lra). apply Rmult_lt_0_compat; nra. }
  destruct (IVT next root far Cnext Hfar starts ends) as (root' & [[later | <-] _] & zero'); [|lra].
  exists root'. repeat split; auto.
  - intros x Hx. apply pos. lra.
  - intros x y Hxy. specialize (slope x y ltac:(lra)). nra.
Qed.

Section Shooting.
  Variable m : model.
  Hypothesis Hm : irreducible m.

  Let diagonal i := fitness m i - forward m i - backward m i.
  (* The last row has no class above it, so any positive divisor will do there. *)
  Let divisor i := if (i <? size m)%Z then backward m (i + 1) else 1.

  (** (q_n, q_(n+1)) *)
  Fixpoint shoot (n : nat) (x : R) : R * R :=
    match n with
    | O => (1, (x - diagonal 0) / divisor 0)
    | S k => let i := Z.of_nat k in
        (snd (shoot k x), ((x - diagonal (i + 1)) * snd (shoot k x) - forward m i * fst (shoot k x)) / divisor (i + 1))
    end.

  Let q x i := fst (shoot (Z.to_nat i) x).

  Lemma divisor_pos i : (0 <= i)%Z -> 0 < divisor i.
  Proof. intros Hi. unfold divisor. compare_classes; [apply (backward_pos Hm); lia | lra]. Qed.

  Lemma shoot_root n :
    (Z.of_nat n <= size m)%Z ->
    exists root, overtakes (fun x => fst (shoot n x)) (fun x => snd (shoot n x)) root /\
                 forall k x, (k <= n)%nat -> root <= x -> 0 < fst (shoot k x).
  Proof.
    induction n as [|n IH]; intros Hn.
    - exists (diagonal 0). pose proof (Rinv_0_lt_compat _ (divisor_pos 0 (Z.le_refl 0))).
      split; [split; simpl; intros; (reg || nra) | intros k x ->%Nat.le_0_r _; simpl; lra].
    - destruct IH as (root & H & earlier); [lia|]. set (i := Z.of_nat n).
      destruct (overtakes_step _ _ _ (diagonal (i + 1)) _ _
                  (forward_pos Hm i ltac:(lia)) (divisor_pos (i + 1) ltac:(lia)) H) as (root' & later & H').
      exists root'. split; [exact H'|].
      intros k x [Hk | ->]%Nat.le_succ_r Hx; [apply earlier; auto; lra | now apply H'].
  Qed.

  Lemma q_next x i : (0 <= i)%Z -> q x (i + 1) = snd (shoot (Z.to_nat i) x).
  Proof. intros Hi. unfold q. now replace (Z.to_nat (i + 1)) with (S (Z.to_nat i)) by lia. Qed.

  Lemma q_row x i : (0 <= i)%Z -> from_below m (q x) i + divisor i * q x (i + 1) = (x - diagonal i) * q x i.
  Proof.
    intros Hi. pose proof (divisor_pos i Hi). rewrite q_next by easy. unfold from_below, q. compare_classes.
    - replace (Z.to_nat i) with (S (Z.to_nat (i - 1))) by lia. simpl. rewrite Z2Nat.id, Z.sub_add by lia. field. lra.
    - assert (i = 0%Z) as -> by lia. simpl. field. lra.
  Qed.

  Lemma positive_eigenvector : exists x v, forall i, (0 <= i <= size m)%Z -> 0 < v i /\ balanced m x v i.
  Proof.
    pose proof (size_nonneg Hm). destruct (shoot_root (Z.to_nat (size m))) as (x & [_ _ zero _ _] & pos); [lia|].
    exists x, (q x). intros i Hi. split; [apply pos; [lia | lra]|].
    generalize (q_row x i (proj1 Hi)). unfold balanced, from_above, divisor, diagonal. compare_classes; [lra|].
    assert (i = size m) as -> by lia. rewrite q_next, zero by easy. lra.
  Qed.
End Shooting.

Theorem equilibrium_exists m : irreducible m -> exists lambda p, equilibrium m lambda p.
Proof.
  intros Hm. pose proof (size_nonneg Hm) as HN. destruct (positive_eigenvector m Hm) as (lambda & v & H).
  assert (mass : 0 < sum v 0 (size m)).
  { apply Rlt_le_trans with (v 0%Z); [apply H; lia|]. apply sum_term_le; [|lia]. intros i Hi. now apply Rlt_le, H. }
  exists lambda, (fun i => / sum v 0 (size m) * v i). repeat split.
  - intros i Hi. apply Rmult_lt_0_compat; [now apply Rinv_0_lt_compat | now apply H].
  - rewrite total_sum, sum_scal by easy. field. lra.
  - intros i Hi. apply (row m lambda (fun i => / sum v 0 (size m) * v i) i Hi).
    generalize (f_equal (Rmult (/ sum v 0 (size m))) (proj2 (H i Hi))).
    unfold balanced, from_below, from_above. compare_classes; lra.
Qed.
