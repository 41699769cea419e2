(** An irreducible matrix B without negative entries has a positive eigenvector.

    Let lambda be the greatest lower bound of the c for which some w >= 0 with w_0 = 1 has B w <= c w. The lower limit
    v of those w obeys B v <= lambda v. Slack in one row would spread to all of them, and allow a smaller c. *)

From CrowKimura Require Export Motion.
From CrowKimura Require Import Completeness.

(** The property holds for all small positive numbers. *)
Definition for_small (P : R -> Prop) : Prop := exists d, 0 < d /\ forall e, 0 < e <= d -> P e.

Lemma for_small_all (P : Z -> R -> Prop) a b :
  (forall i, (a <= i <= b)%Z -> for_small (P i)) -> for_small (fun e => forall i, (a <= i <= b)%Z -> P i e).
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b); intros H; [exists 1; split; [lra | lia]|].
  destruct IH as (d & Hd & later); [intros; apply H; lia|]. destruct (H a) as (d' & Hd' & first); [lia|].
  exists (Rmin d d'). split; [now apply Rmin_pos|]. intros e He i Hi. generalize (Rmin_l d d') (Rmin_r d d'). intros.
  destruct (Z.eq_dec i a) as [-> |]; [apply first | apply later]; (lra || lia).
Qed.

Lemma small_multiple x y : 0 < y -> for_small (fun e => e * x <= y).
Proof.
  intros Hy. destruct (Rle_lt_dec x 0); [exists 1; split; intros; nra|].
  exists (y / x). assert (y / x * x = y) by (field; lra). split; intros; nra.
Qed.

Lemma small_multiples (x y : Z -> R) a b :
  (forall i, (a <= i <= b)%Z -> 0 < y i) -> exists e, 0 < e /\ forall i, (a <= i <= b)%Z -> e * x i <= y i.
Proof.
  intros H. destruct (for_small_all (fun i e => e * x i <= y i) a b) as (d & Hd & all); auto using small_multiple.
  exists d. split; [|apply all]; lra.
Qed.

Lemma sum_pos g a b k : (forall i, (a <= i <= b)%Z -> 0 <= g i) -> (a <= k <= b)%Z -> 0 < g k -> 0 < sum g a b.
Proof. intros H Hk pos. generalize (sum_term_le g a b k H Hk). lra. Qed.

Section Perron.
  Variables (N : Z) (B : Z -> Z -> R).
  Local Notation class i := (0 <= i <= N)%Z.
  Hypothesis HN : (0 <= N)%Z.
  Hypothesis B_nonneg : forall i j, class i -> class j -> 0 <= B i j.
  Hypothesis B_leads : forall i j, class i -> class j -> leads N B i j.

  Let image w i := sum (fun j => B i j * w j) 0 N.
  Let super c w := forall i, class i -> 0 <= w i /\ image w i <= c * w i.

  Lemma image_linear x y v w u i : (forall j, u j = x * v j + y * w j) -> image u i = x * image v i + y * image w i.
  Proof. intros H. apply sum_linear. intros j _. rewrite H. ring. Qed.

  Lemma image_nonneg c w i : super c w -> class i -> 0 <= image w i.
  Proof. intros H Hi. apply sum_nonneg. intros j Hj. apply Rmult_le_pos; [auto | now apply H]. Qed.

  Lemma super_weaken c c' w : c <= c' -> super c w -> super c' w.
  Proof. intros Hc H i Hi. generalize (H i Hi). nra. Qed.

  Lemma harnack c i k : 0 <= c -> leads N B i k -> class k -> exists K, 0 <= K /\ forall w, super c w -> w i <= K * w k.
  Proof.
    intros Hc. induction 1 as [i | i j k Hj _ IH edge]; intros Hk; [exists 1; split; intros; lra|].
    destruct (IH Hj) as (K & HK & bound). pose proof (Rinv_0_lt_compat _ edge).
    exists (K * (c * / B k j)). split; [repeat apply Rmult_le_pos; lra|]. intros w Hw.
    apply Rle_trans with (1 := bound w Hw). rewrite Rmult_assoc. apply Rmult_le_compat_l; [easy|].
    apply Rmult_le_reg_l with (1 := edge). apply Rle_trans with (image w k).
    - apply (sum_term_le (fun j => B k j * w j)); [|easy]. intros l Hl. apply Rmult_le_pos; [auto | now apply Hw].
    - apply Rle_trans with (1 := proj2 (Hw k Hk)). right. field. lra.
  Qed.

  Lemma least_rate :
    exists lambda, 0 <= lambda /\ (forall c w, super c w -> w 0%Z = 1 -> lambda <= c) /\
                   forall c, lambda < c -> ~ ~ exists w, super c w /\ w 0%Z = 1.
  Proof.
    set (E t := forall c w, super c w -> w 0%Z = 1 -> t <= c).
    assert (zero : E 0).
    { intros c w H one. generalize (H 0%Z ltac:(lia)) (image_nonneg c w 0 H ltac:(lia)). rewrite one. lra. }
    destruct (completeness E) as (lambda & upper & least); [|now exists 0|].
    - exists (sum (image (fun _ => 1)) 0 N). intros t Ht. apply (Ht _ (fun _ => 1)); [|easy]. intros i Hi.
      split; [lra|]. rewrite Rmult_1_r. apply sum_term_le; [|easy]. intros k Hk. apply sum_nonneg. intros j Hj.
      rewrite Rmult_1_r. auto.
    - exists lambda. repeat split; [auto | intros c w H one; apply least; intros t Ht; eauto |].
      intros c Hc none. enough (c <= lambda) by lra. apply upper. intros c' w H one. apply Rnot_lt_le. intros less.
      apply none. eauto using super_weaken, Rlt_le.
  Qed.

  Section Least.
    Variable lambda : R.
    Hypothesis lambda_nonneg : 0 <= lambda.
    Hypothesis least : forall c w, super c w -> w 0%Z = 1 -> lambda <= c.
    Hypothesis approached : forall c, lambda < c -> ~ ~ exists w, super c w /\ w 0%Z = 1.

    Let finally (P : (Z -> R) -> Prop) := exists c, lambda < c /\ forall w, super c w -> w 0%Z = 1 -> P w.

    Lemma finally_both P Q : finally P -> finally Q -> finally (fun w => P w /\ Q w).
    Proof.
      intros (c & Hc & HP) (d & Hd & HQ). exists (Rmin c d). split; [now apply Rmin_glb_lt|].
      split; [apply HP | apply HQ]; eauto using super_weaken, Rmin_l, Rmin_r.
    Qed.

    Lemma finally_super c : lambda < c -> finally (super c).
    Proof. now exists c. Qed.

    Lemma lower_limit i : {v | class i -> is_lub (fun t => finally (fun w => t <= w i)) v}.
    Proof.
      destruct (Z_le_dec 0 i), (Z_le_dec i N); try (exists 0; lia).
      destruct (completeness (fun t => finally (fun w => t <= w i))) as [v Hv]; [| |now exists v].
      - destruct (harnack (lambda + 1) i 0) as (K & _ & bound); [lra | apply B_leads; lia | lia |]. exists K.
        intros t Ht. destruct (finally_both _ _ Ht (finally_super (lambda + 1) ltac:(lra))) as (c & Hc & H).
        apply le_stable. intros fails. apply (approached c Hc). intros (w & Hw & one).
        destruct (H w Hw one) as [? small%bound]. rewrite one in small. lra.
      - exists 0, (lambda + 1). split; [lra|]. intros w Hw _. now apply Hw.
    Qed.

    Lemma least_attained : exists v, super lambda v /\ 0 < v 0%Z.
    Proof.
      set (v i := proj1_sig (lower_limit i)).
      assert (Hv : forall i, class i -> is_lub (fun t => finally (fun w => t <= w i)) (v i))
        by exact (fun i => proj2_sig (lower_limit i)).
      clearbody v. exists v. split.
      2: { apply Rlt_le_trans with 1; [lra|]. apply Hv; [lia|]. exists (lambda + 1). split; intros; lra. }
      intros i Hi. split; [apply Hv; [easy|]; exists (lambda + 1); split; [lra | intros w Hw _; now apply Hw]|].
      apply Rnot_lt_le. intros over. set (excess := image v i - lambda * v i).
      destruct (small_multiple (image (fun _ => 1) i + v i) (excess / 2)) as (e & He & small); [unfold excess; lra|].
      specialize (small e ltac:(lra)).
      assert (near : forall a, (0 <= a)%Z ->
        ~ ~ finally (fun w => sum (fun j => B i j * (v j - e)) a N <= sum (fun j => B i j * w j) a N)).
      { induction a as [a Ha | a Ha IH] using (range_ind N); intros Ha0 fails.
        - apply fails. exists (lambda + 1). split; intros; rewrite ?sum_empty by easy; lra.
        - apply IH; [lia|]. intros later. apply (lub_nearly_attained _ _ e (Hv a ltac:(lia)) He).
          intros (t & Ht & close).
          destruct (finally_both _ _ later Ht) as (c & Hc & H). apply fails. exists c. split; [easy|]. intros w Hw one.
          destruct (H w Hw one). rewrite !(sum_first _ a) by easy. apply Rplus_le_compat; [|easy].
          apply Rmult_le_compat_l; [apply B_nonneg; lia | lra]. }
      apply (near 0%Z); [easy|]. fold (image (fun j => v j - e) i). intros H.
      rewrite (image_linear 1 (- e) v (fun _ => 1)) in H by (intros; ring).
      set (t := (1 * image v i + - e * image (fun _ => 1) i) / (lambda + e)).
      assert (E : (lambda + e) * t = 1 * image v i + - e * image (fun _ => 1) i) by (unfold t; field; lra).
      enough (t <= v i) as ?%(Rmult_le_compat_l (lambda + e)) by (unfold excess in small; lra).
      apply Hv; [easy|]. destruct (finally_both _ _ H (finally_super (lambda + e) ltac:(lra))) as (c & Hc & both).
      exists c. split; [easy|]. intros w Hw one. destruct (both w Hw one) as [big row]. specialize (row i Hi).
      apply Rmult_le_reg_l with (lambda + e); unfold image in *; lra.
    Qed.

    Let slack w i := image w i < lambda * w i.

    Lemma slack_spreads i k v : leads N B i k -> class k -> super lambda v -> slack v i ->
      exists w, super lambda w /\ slack w k.
    Proof.
      induction 1 as [i | i j k Hj _ IH edge]; intros Hk Hv Hi; [eauto|]. destruct (IH Hj Hv Hi) as (w & Hw & strict).
      set (d j := lambda * w j + -1 * image w j).
      assert (E : forall l, image d l = lambda * image w l + -1 * image (image w) l)
        by (intros; now apply image_linear).
      assert (terms : forall l j, class l -> class j -> 0 <= B l j * d j).
      { intros l n Hl Hn. apply Rmult_le_pos; [auto|]. generalize (Hw n Hn). unfold d. lra. }
      exists (image w). split.
      - intros l Hl. split; [eauto using image_nonneg|].
        enough (0 <= image d l) by (generalize (E l); lra). apply sum_nonneg. auto.
      - enough (0 < image d k) by (generalize (E k); unfold slack; lra).
        apply sum_pos with j; auto. apply Rmult_lt_0_compat; [easy|]. unfold d, slack in *. lra.
    Qed.

    Lemma no_slack v i : class i -> super lambda v -> ~ slack v i.
    Proof.
      intros Hi Hv strict.
      assert (everywhere : forall a, (0 <= a)%Z -> exists w, super lambda w /\ forall k, (a <= k <= N)%Z -> slack w k).
      { induction a as [a Ha | a Ha IH] using (range_ind N); intros Ha0; [exists v; split; [easy | lia]|].
        destruct IH as (w & Hw & later); [lia|].
        destruct (slack_spreads i a v) as (u & Hu & first); auto. exists (fun j => 1 * w j + 1 * u j).
        split; intros k Hk; unfold slack in *; rewrite (image_linear 1 1 w u) by easy;
          generalize (Hw k ltac:(lia)) (Hu k ltac:(lia)); [lra|].
        destruct (Z.eq_dec k a) as [-> |]; [|generalize (later k ltac:(lia))]; lra. }
      destruct (everywhere 0%Z) as (w & Hw & all); [easy|].
      destruct (small_multiples w (fun k => lambda * w k - image w k) 0 N) as (e & He & room).
      { intros k Hk%all. unfold slack in Hk. lra. }
      assert (pos : 0 < w 0%Z).
      { generalize (all 0%Z ltac:(lia)) (image_nonneg _ w 0 Hw ltac:(lia)). unfold slack. nra. }
      enough (lambda <= lambda - e) by lra. apply (least _ (fun j => / w 0%Z * w j)); [|field; lra].
      intros k Hk. rewrite (image_linear (/ w 0%Z) 0 w w) by (intros; ring). apply Rinv_0_lt_compat, Rlt_le in pos.
      split; [apply Rmult_le_pos; [easy | now apply Hw]|]. generalize (Rmult_le_compat_l _ _ _ pos (room k Hk)). lra.
    Qed.
  End Least.

  Lemma perron_vector :
    exists lambda v, forall i, class i -> 0 < v i /\ sum (fun j => B i j * v j) 0 N = lambda * v i.
  Proof.
    destruct least_rate as (lambda & nonneg & least & approached).
    destruct (least_attained lambda nonneg approached) as (v & Hv & first). exists lambda, v. intros i Hi. split.
    - destruct (harnack lambda 0 i) as (K & HK & bound); auto; [apply B_leads; lia|]. specialize (bound v Hv). nra.
    - apply Rle_antisym; [now apply Hv | apply Rnot_lt_le; now apply no_slack].
  Qed.
End Perron.
