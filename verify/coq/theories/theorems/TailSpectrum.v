(** The top E(mu) of a bounded landscape's tail exists and rises strictly. So there is exactly one threshold. *)

From CrowKimura Require Export TailForms.

Lemma supremum_ge {r M} : supremum r M -> forall j, (0 <= j)%Z -> r j <= M.
Proof. intros [H _] j Hj. apply H. eauto. Qed.

Lemma supremum_unique {r M M'} : supremum r M -> supremum r M' -> M = M'.
Proof. apply is_lub_u. Qed.

Lemma supremum_exists r : bounded_landscape r -> exists M, supremum r M.
Proof.
  intros (low & high & H).
  destruct (completeness (fun x => exists j, (0 <= j)%Z /\ x = r j)) as [M HM]; [| |now exists M].
  - exists high. intros x (j & Hj & ->). now apply H.
  - now exists (r 0%Z), 0%Z.
Qed.

Lemma supremum_attained r a : (0 <= a)%Z -> (forall j, (0 <= j)%Z -> r j <= r a) -> supremum r (r a).
Proof. intros Ha H. split; [intros x (j & Hj & ->); auto | intros b Hb; apply Hb; eauto]. Qed.

Lemma peak_greatest {r a} : peak r a -> forall j, (0 <= j)%Z -> r j <= r a.
Proof.
  intros (_ & before & after) j Hj. destruct (Z.lt_total j a) as [? | [-> | ?]]; auto using Rle_refl, Rlt_le.
Qed.

Lemma peak_supremum {r a} : peak r a -> supremum r (r a).
Proof. intros H. apply supremum_attained; [apply H | now apply peak_greatest]. Qed.

Lemma peak_unique {r a b} : peak r a -> peak r b -> a = b.
Proof.
  intros Ha Hb.
  generalize (peak_greatest Ha b ltac:(apply Hb)) (peak_greatest Hb a ltac:(apply Ha)).
  destruct Ha as (_ & _ & Ha), Hb as (_ & _ & Hb), (Z.lt_total a b) as [?%Ha | [? | ?%Hb]]; intros; easy || lra.
Qed.

Lemma last_maximum (r : Z -> R) n :
  (0 <= n)%Z ->
  exists a, (0 <= a <= n)%Z /\ forall j, (0 <= j <= n)%Z -> r j <= r a /\ ((a < j)%Z -> r j < r a).
Proof.
  revert n. apply natlike_ind.
  - exists 0%Z. split; [lia|]. intros j Hj. replace j with 0%Z by lia. split; [lra | lia].
  - intros n Hn (a & Ha & IH). destruct (Rlt_le_dec (r (Z.succ n)) (r a)); [exists a | exists (Z.succ n)].
    all: split; [lia|]; intros j Hj; destruct (Z.eq_dec j (Z.succ n)) as [->|].
    + split; intros; lra.
    + apply IH. lia.
    + split; [lra | lia].
    + destruct (IH j); [lia|]. split; [lra | lia].
Qed.

Lemma peak_exists r M x n : supremum r M -> x < M -> (forall j, (n <= j)%Z -> r j <= x) -> exists a, peak r a.
Proof.
  intros HM Hx far. destruct (lub_approached r M (M - x) HM) as (k & Hk & high); [lra|].
  destruct (last_maximum r (Z.max n k)) as (a & Ha & H); [lia|]. exists a. split; [lia|]. split; intros j Hj.
  - apply H. lia.
  - destruct (Z_le_gt_dec j (Z.max n k)); [apply H; lia|].
    destruct (H k); [lia|]. generalize (far j ltac:(lia)). lra.
Qed.

Lemma tail_top_le r mu E x : tail_top r mu E -> (forall eps, 0 < eps -> tail_at_most r mu (x + eps)) -> E <= x.
Proof. intros [_ least] H. apply le_by_margin. auto. Qed.

Theorem tail_top_unique r mu E E' : tail_top r mu E -> tail_top r mu E' -> E = E'.
Proof. intros H H'. apply Rle_antisym; eapply tail_top_le; eauto; intros; [apply H' | apply H]; lra. Qed.

Lemma tail_top_function r : bounded_landscape r -> forall mu, {E | tail_top r mu E}.
Proof.
  intros Hr mu. destruct (completeness (fun x => tail_at_most r mu (- x))) as [E [upper least]].
  - destruct Hr as (low & high & H). exists (- low).
    intros x [Hx _]%(fun T => tail_floor low T (fun j Hj => proj1 (H j Hj))).
    lra.
  - destruct Hr as (low & high & H). exists (- (high + Rabs mu)). apply (tail_above_fitness 0 r mu high); [apply H|].
    unfold Rabs. destruct Rcase_abs; lra.
  - exists (- E). split; intros x Hx.
    + apply tail_at_most_stable. intros no. enough (E <= - x) by lra. apply least. intros y Hy.
      apply Rnot_lt_le. intros ?. apply no, (tail_raise _ _ Hy). lra.
    + enough (- x <= E) by lra. apply upper. now rewrite Ropp_involutive.
Qed.

Theorem tail_top_exists r mu : bounded_landscape r -> exists E, tail_top r mu E.
Proof. intros Hr. destruct (tail_top_function r Hr mu). eauto. Qed.

Theorem tail_top_continuous r mu mu' E E' : tail_top r mu E -> tail_top r mu' E' -> Rabs (E' - E) <= Rabs (mu' - mu).
Proof.
  assert (half : forall u v F G, tail_top r u F -> tail_top r v G -> G <= F + Rabs (v - u)).
  { intros u v F G [HF _] HG. apply (tail_top_le _ _ _ _ HG). intros eps Heps.
    apply (tail_raise _ _ (HF (F + eps) ltac:(lra))). unfold Rabs. destruct Rcase_abs; lra. }
  intros H H'. apply Rabs_le. generalize (half _ _ _ _ H H') (half _ _ _ _ H' H). rewrite (Rabs_minus_sym mu). lra.
Qed.

(** Each fitness of the tail lies a fixed distance c below E(mu'). The form at mu is an average of those at mu' and
    0. *)
Theorem tail_top_increasing r mu mu' E E' :
  bounded_landscape r -> 0 <= mu < mu' -> tail_top r mu E -> tail_top r mu' E' -> E < E'.
Proof.
  intros (low & high & Hr) Hmu [_ least] [above _]. assert (Hlow : forall j, (0 <= j)%Z -> low <= r j) by apply Hr.
  destruct (tail_floor low (above (E' + 1) ltac:(lra)) Hlow) as [_ floor].
  set (D := E' + 1 - low) in *. assert (HD : 0 < D) by (unfold D; lra).
  set (s := mu' / 2 / D).
  assert (Hs : 0 < s /\ mu' = 2 * s * D) by (unfold s; split; [repeat apply Rdiv_lt_0_compat | field]; lra).
  set (t := mu / mu'). assert (Ht : mu = t * mu') by (unfold t; field; lra).
  assert (0 <= t < 1) by (clearbody t; clear - Ht Hmu; nra).
  set (c := s ^ 2 * D).
  assert (0 < (1 - t) * c) by (apply Rmult_lt_0_compat, Rmult_lt_0_compat; [lra | apply pow_lt | ]; lra).
  set (x := E' + Rmin 1 ((1 - t) * c / 2)).
  assert (Hx : E' < x <= E' + 1 /\ x <= E' + (1 - t) * c / 2) by (unfold x, Rmin; destruct Rle_dec; lra).
  pose proof (above x ltac:(lra)) as T. destruct (tail_pairs T) as (n & Hn & pairs).
  enough (E <= x - (1 - t) * c) by lra. apply least, (tail_compare t 0 n _ _ _ T); [lra | lra |]. intros j Hj.
  enough (c <= x - r j) as gap by (generalize (Rmult_le_compat_l (1 - t) _ _ ltac:(lra) gap); lra).
  assert (next : x - r (j + 1)%Z <= D) by (generalize (Hlow (j + 1)%Z ltac:(lia)); unfold D; lra).
  generalize (pairs j 1 s Hj) (Rmult_le_compat_r _ _ _ (pow2_ge_0 s) next). rewrite (proj2 Hs). unfold c. lra.
Qed.

Theorem threshold_exists r : bounded_landscape r -> exists mu_c, threshold r mu_c.
Proof.
  intros Hr. destruct (supremum_exists r Hr) as [M HM]. set (E mu := proj1_sig (tail_top_function r Hr mu)).
  assert (HE : forall mu, tail_top r mu (E mu)) by (intros; apply proj2_sig). clearbody E.
  destruct Hr as (low & high & Hr).
  assert (low <= M) by (generalize (Hr 0%Z ltac:(lia)) (supremum_ge HM 0 ltac:(lia)); lra).
  destruct (IVT_cor (fun mu => E mu - M) 0 (2 * (M - low))) as (mu_c & range & root); [| lra | |].
  - intros mu eps Heps. exists eps. split; [easy|]. intros mu' [_ near]. simpl in *. unfold R_dist in *.
    replace (E mu' - M - (E mu - M)) with (E mu' - E mu) by ring.
    generalize (tail_top_continuous _ _ _ _ _ (HE mu) (HE mu')). lra.
  - assert (E 0 <= M) by (apply HE, (tail_above_fitness 0 _ _ M); [apply (supremum_ge HM) | lra]).
    enough (M <= E (2 * (M - low))) by nra. apply le_by_margin. intros eps Heps.
    destruct (tail_floor low (proj1 (HE (2 * (M - low))) (E (2 * (M - low)) + eps) ltac:(lra))); [apply Hr | lra].
  - exists mu_c. split; [lra|]. exists M. split; [easy|]. replace M with (E mu_c) by lra. apply HE.
Qed.

(** E(mu) - M has the sign of mu - mu_c. *)
Theorem threshold_sides r mu_c M mu E :
  bounded_landscape r -> threshold r mu_c -> supremum r M -> 0 <= mu -> tail_top r mu E ->
  (mu < mu_c /\ E < M) \/ (mu = mu_c /\ E = M) \/ (mu_c < mu /\ M < E).
Proof.
  intros Hr (Hc & M' & HM' & top) HM Hmu HE. destruct (supremum_unique HM HM').
  destruct (Rtotal_order mu mu_c) as [? | [-> | ?]]; [left | right; left | right; right]; split; try easy.
  - now apply (tail_top_increasing r mu mu_c).
  - now apply (tail_top_unique r mu_c).
  - now apply (tail_top_increasing r mu_c mu).
Qed.

Theorem threshold_unique r mu_c mu_c' : bounded_landscape r -> threshold r mu_c -> threshold r mu_c' -> mu_c = mu_c'.
Proof. intros Hr H (Hc & M & HM & top). generalize (threshold_sides _ _ _ _ _ Hr H HM Hc top). lra. Qed.
