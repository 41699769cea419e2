(** Corollary 9 of docs/theorems.md.

    Away from the top of Gamma, one of the two tests of Theorem 8 passes at N0 = infinity with room in each of its
    finitely many inequalities. So it passes for all large N0. *)

From CrowKimura Require Export BandGamma.
From CrowKimura Require Import LargeN.

Lemma large_together (P : Z -> Z -> Prop) a b :
  (forall j, (a <= j <= b)%Z -> for_large (P j)) -> for_large (fun N => forall j, (a <= j <= b)%Z -> P j N).
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b); intros H; [exists 0%Z; lia|].
  destruct (H a ltac:(lia)) as [N1 first], IH as [N2 others]; [intros; apply H; lia|].
  exists (Z.max N1 N2). intros N HN j Hj. destruct (Z.eq_dec j a) as [-> |]; [apply first | apply others]; lia.
Qed.

Lemma root_small m c eps : 0 < eps -> for_large (fun N => (1 <= N)%Z /\ c * / root m N < eps).
Proof.
  intros Heps. destruct (root_large m (c / eps)) as (N1 & ? & large). exists N1. intros N HN. split; [lia|].
  pose proof (root_pos m N ltac:(lia)). apply Rmult_lt_reg_r with (root m N / eps); [now apply Rdiv_lt_0_compat|].
  generalize (large N HN). intros G. field_simplify; lra.
Qed.

Lemma peaked_peak s : peaked s -> peak (landscape_of s) (peak_of s).
Proof.
  intros (_ & Ha & _ & H). split; [easy|]. unfold gap in H.
  split; intros j Hj; destruct (H j) as (le & lt & _); try lia; [|specialize (lt Hj)]; lra.
Qed.

(** One closure serves all large N0, and it starts beyond class a + 1. *)
Definition closes_for_large s := exists n eta y,
  (peak_of s + 1 < n)%Z /\ 0 < y n /\ for_large (fun N0 => closes s (tau s N0) n eta eta y).

Lemma closes_below_threshold s mu_c :
  peaked s -> bounded_landscape (landscape_of s) -> threshold (landscape_of s) mu_c -> mu_of s < mu_c ->
  closes_for_large s.
Proof.
  intros Hs bounded Hc less. pose proof (proj1 Hs) as Hmu. destruct (tail_top_exists _ (mu_of s) bounded) as [E HE].
  pose proof (threshold_sides _ _ _ _ _ bounded Hc (peak_supremum (peaked_peak s Hs)) (Rlt_le _ _ Hmu) HE) as sides.
  destruct (closure_exists s ((E + landscape_of s (peak_of s)) / 2) (peak_of s + 2) Hmu)
    as (n & eta & y & Hn & Heta & closure); [apply HE; lra | lra |].
  exists n, eta, y. split; [lia|].
  split; [destruct (closure 0) as (_ & _ & H); [|generalize (H n (Z.le_refl n))]; lra|].
  destruct (large_enough (mu_of s) eta Heta) as [N1 small]. exists (Z.max 1 N1). intros N0 HN. apply closure.
  unfold tau. generalize (small N0 ltac:(lia)), (Rdiv_lt_0_compat _ _ Hmu (IZR_lt 0 N0 ltac:(lia))). lra.
Qed.

Section Tests.
  Context {s : setting} (Hs : peaked s).
  Local Notation mu := (mu_of s).
  Local Notation a := (peak_of s).
  Local Notation m := (root_of s).
  Local Notation link := (@link s).
  Let Hmu : 0 < mu := proj1 Hs.
  Let Ha : (0 <= a)%Z := proj1 (proj2 Hs).
  Let Hm : (m = 1 \/ m = 2)%nat := proj1 (proj2 (proj2 Hs)).

  Lemma diagonal_pos k j : 0 < k -> (0 <= j)%Z -> 0 < least_diagonal s k j.
  Proof. intros Hk Hj%(gap_nonneg Hs). unfold least_diagonal. case fittest_spec; lra. Qed.

  Lemma root_power_le N k : (1 <= N)%Z -> (1 <= k <= 2)%nat -> (/ root m N) ^ k <= / root m N.
  Proof.
    intros HN Hk. assert (1 <= root m N).
    { apply Rle_trans with (2 := root_le m 1 N HN). unfold root. rewrite sqrt_1. destruct Nat.eqb; lra. }
    assert (0 < / root m N <= 1) by (split; [apply Rinv_0_lt_compat | rewrite <- Rinv_1; apply Rinv_le_contravar]; lra).
    assert (k = 1 \/ k = 2)%nat as [-> | ->] by lia; nra.
  Qed.

  Lemma most_coupling_near N j :
    (1 <= N)%Z -> (0 <= j)%Z -> most_coupling s N j <= link j ^ 2 + mu ^ 2 * IZR (j + 1) * / root m N.
  Proof.
    intros HN Hj. apply Rle_trans with (mu ^ 2 * (/ root m N) ^ (m - ties s j) * IZR (j + 1)).
    { unfold most_coupling. destruct Nat.eqb; auto using Rmin_l, Rle_refl. }
    assert (pos : 0 <= mu ^ 2 * IZR (j + 1)) by (apply Rmult_le_pos; [apply pow2_ge_0 | apply IZR_le; lia]).
    unfold BandGamma.link. case Nat.eqb_spec; [intros -> | intros ?].
    - rewrite Nat.sub_diag, (strength_square Hs) by lia.
      generalize (Rmult_le_pos _ _ pos (Rlt_le _ _ (Rinv_0_lt_compat _ (root_pos m N HN)))). lra.
    - assert (ties s j <= m)%nat by now apply Hs.
      generalize (Rmult_le_compat_l _ _ _ pos (root_power_le N (m - ties s j) HN ltac:(lia))). lra.
  Qed.

  Lemma least_coupling_near N j :
    (1 <= N)%Z -> (0 <= j)%Z -> link j ^ 2 - link j ^ 2 * IZR j * / root m N <= least_coupling s N j.
  Proof.
    intros HN Hj. unfold BandGamma.link, least_coupling. destruct Nat.eqb; [|lra]. rewrite (strength_square Hs) by lia.
    assert (pos : 0 <= mu ^ 2 * IZR (j + 1)) by (apply Rmult_le_pos; [apply pow2_ge_0 | apply IZR_le; lia]).
    enough (H : 1 - IZR j * / root m N <= Rmax 0 (1 - IZR j / IZR N)).
    { generalize (Rmult_le_compat_l _ _ _ pos H). unfold forward_rate. lra. }
    apply Rle_trans with (2 := Rmax_r _ _).
    generalize (Rmult_le_compat_l _ _ _ (IZR_le _ _ Hj) (root_power_le N m HN ltac:(lia))).
    rewrite root_power by easy. lra.
  Qed.

  Lemma most_diagonal_near N k j :
    (1 <= N)%Z -> 0 < k -> most_diagonal s N k j <= least_diagonal s k j + k * / root m N.
  Proof.
    intros HN%(root_pos m)%Rinv_0_lt_compat Hk. unfold most_diagonal, least_diagonal.
    generalize (Rmult_lt_0_compat _ _ Hk HN). destruct fittest; lra.
  Qed.

  Variable top : R.
  Hypotheses (top_pos : 0 < top) (Htop : gamma_top s top).

  Lemma above_at_infinity k n last :
    top < k -> (a + 1 < n)%Z -> 0 < last ->
    exists e, e n = last /\ (forall j, (0 <= j <= n)%Z -> 0 < e j) /\
              forall j, (0 <= j < n)%Z -> e j < least_diagonal s k j - link j ^ 2 / e (j + 1)%Z.
  Proof.
    intros Hk Hn Hlast. set (D := least_diagonal s k).
    assert (exists h, 0 < h < 1 / 3 /\ top <= (1 - 3 * h) ^ 2 * k) as (h & Hh & enough).
    { exists ((1 - top / k) / 6). assert (0 < top / k) by (apply Rdiv_lt_0_compat; lra).
      assert (E : top = top / k * k) by (field; lra). revert H E. generalize (top / k). intros q Hq ->.
      split; [nra|]. apply Rmult_le_compat_r; [lra|]. generalize (pow2_ge_0 (1 - q)). lra. }
    assert (room : forall j, (0 <= j)%Z -> 0 < h * D j)
      by (intros; apply Rmult_lt_0_compat, diagonal_pos; (easy || lra)).
    destruct (pivots_exist (fun j => (1 - 2 * h) * D j) link 0) as [d Hd].
    assert (pos : forall j, (0 <= j <= n)%Z -> 0 < d j).
    { apply (pivots_of_form Hd (fun j => (1 - 3 * h) * D j)); [intros j [Hj%room _]; lra|]. intros v _.
      apply (semidefinite_of_gamma Hs); try (lra || lia). intros x Hx.
      apply Rle_trans with (1 := proj1 Htop x Hx), Rmult_le_compat_r; [now apply norm_nonneg | easy]. }
    destruct Hd as [first next]. exists (fun j => if (j =? n)%Z then last else (1 - h) * D j - d j).
    split; [now rewrite Z.eqb_refl|].
    assert (part : forall j, (0 <= j <= n)%Z -> 0 <= link j ^ 2 / d j).
    { intros j Hj%pos. apply le_div_of_mul; [easy|]. rewrite Rmult_0_l. apply pow2_ge_0. }
    split; intros j Hj; pose proof (room j (proj1 Hj)).
    - compare_classes; [easy|]. destruct (Z.eq_dec j 0) as [-> |]; [lra|].
      generalize (next (j - 1)%Z ltac:(lia)), (part (j - 1)%Z ltac:(lia)). rewrite Z.sub_add. lra.
    - specialize (pos j ltac:(lia)). compare_classes; [rewrite (link_beyond Hs) by lia; lra|].
      replace ((1 - h) * D (j + 1)%Z - _) with (h * D (j + 1)%Z + link j ^ 2 / d j) by (rewrite next by easy; ring).
      specialize (room (j + 1)%Z ltac:(lia)). enough (link j ^ 2 / (h * D (j + 1)%Z + link j ^ 2 / d j) <= d j) by lra.
      apply div_le_of_mul; [generalize (part j ltac:(lia)); lra|].
      replace (d j * _) with (d j * (h * D (j + 1)%Z) + link j ^ 2) by (field; lra).
      generalize (Rmult_lt_0_compat _ _ pos room). lra.
  Qed.

  Lemma above_for_large k n last :
    top < k -> (a + 1 < n)%Z -> 0 < last -> exists e, e n = last /\ for_large (fun N0 => passes_above s N0 k n e).
  Proof.
    intros Hk Hn Hlast. destruct (above_at_infinity k n last Hk Hn Hlast) as (e & meet & pos & room).
    exists e. split; [easy|].
    destruct (large_together (fun j N => e j <= least_diagonal s k j - most_coupling s N j / e (j + 1)%Z) 0 (n - 1))
      as [N1 H].
    - intros j Hj. specialize (room j ltac:(lia)). apply Rlt_Rminus in room.
      destruct (root_small m (mu ^ 2 * IZR (j + 1) / e (j + 1)%Z) _ room) as [N1 small].
      exists N1. intros N [HN ?]%small.
      generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ (Rinv_0_lt_compat _ (pos (j + 1)%Z ltac:(lia))))
                                    (most_coupling_near N j HN (proj1 Hj))). lra.
    - exists N1. intros N HN j Hj. split; [apply pos | apply H]; lia.
  Qed.

  Lemma below_for_large k : 0 < k < top -> for_large (fun N0 => passes_below s N0 k).
  Proof.
    intros [Hk less]. set (D := least_diagonal s k).
    assert (exists theta, 1 < theta /\ theta ^ 2 * k < top) as (theta & Htheta & short).
    { exists (2 * top / (top + k)). split; apply Rmult_lt_reg_r with ((top + k) ^ 2); try (apply pow_lt; lra).
      - replace (_ / _ * _) with (2 * top * (top + k)) by (field; lra). nra.
      - replace (_ * k * _) with (4 * top ^ 2 * k) by (field; lra).
        generalize (Rmult_lt_0_compat _ _ top_pos (pow_lt (top - k) 2 ltac:(lra))). lra. }
    assert (room : forall j, (0 <= j)%Z -> 0 < (theta - 1) * D j).
    { intros. apply Rmult_lt_0_compat, diagonal_pos; (easy || lra). }
    destruct (pivots_exist (fun j => theta * D j) link 0) as [d Hd].
    destruct (pivots_sign (d := d) (a := 0) (a + 1) ltac:(lia)) as [pos | (n & Hn & stop & pos)].
    { exfalso. apply (Rlt_not_le _ _ short), Htop, (gamma_of_semidefinite Hs theta k (a + 1)); try (lra || lia).
      intros v. apply (form_of_pivots Hd); [lia | easy | apply link_first]. }
    destruct Hd as [first next], (root_small m k _ (room 0%Z (Z.le_refl _))) as [N1 H1].
    destruct (large_together (fun j N => most_diagonal s N k (j + 1) - least_coupling s N j / d j <= d (j + 1)%Z)
                             0 (n - 1)) as [N2 H2].
    { intros j Hj. destruct (root_small m (k + link j ^ 2 * IZR j / d j) _ (room (j + 1)%Z ltac:(lia))) as [N2 small].
      exists N2. intros N [HN ?]%small. rewrite next by easy. generalize (most_diagonal_near N k (j + 1) HN Hk).
      generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ (Rinv_0_lt_compat _ (pos j ltac:(lia))))
                                    (least_coupling_near N j HN (proj1 Hj))). fold D. lra. }
    exists (Z.max N1 N2). intros N HN. exists (fun j => if (j <=? n)%Z then d j else 0). split; [|split].
    - destruct (H1 N ltac:(lia)) as [HN' ?]. generalize (most_diagonal_near N k 0 HN' Hk). fold D. compare_classes. lra.
    - intros j Hj. compare_classes; [intros _; apply H2; lia | replace j with n by lia; lra | lra].
    - exists n. now rewrite Z.leb_refl.
  Qed.

  Lemma bands_close : closes_for_large s -> bands_close_on s top.
  Proof.
    intros (n & eta & y & Hn & Hy & N1 & closure) lower upper Hlower Hupper.
    destruct (above_for_large upper n (y n) Hupper Hn Hy) as (e & meet & N2 & above).
    destruct (below_for_large lower Hlower) as [N3 under].
    exists (Z.max (Z.max N1 N2) (Z.max N3 (a + 1))). intros N0 HN. exists (Witness lower upper n n eta eta y e).
    do 2 (split; [easy|]). split; cbn [low high start window margin least_pivot tail_pivot right_pivot];
      [easy | lia | apply closure; lia | easy | apply above; lia | split; [easy | apply under; lia]].
  Qed.

  Lemma rate_of_bands : bands_close_on s top -> rate_tends s top.
  Proof.
    intros close eps Heps. set (h := Rmin eps top / 2).
    assert (0 < h /\ h < eps /\ h < top) by (unfold h, Rmin; destruct Rle_dec; lra).
    destruct (close (top - h) (top + h)) as [N0 H0]; [lra ..|]. destruct (H0 N0 (Z.le_refl _)) as (w & E & E' & Hw).
    exists N0. intros N HN _. destruct (theorem_8 _ _ _ Hw N HN I) as [? bounds]. split; [easy|].
    intros lambda p [rate _ _ _ _ _ _ _]%bounds. apply Rabs_def1; lra.
  Qed.
End Tests.

Theorem corollary_9 s mu_c :
  peaked s -> least_root s -> bounded_landscape (landscape_of s) -> threshold (landscape_of s) mu_c -> mu_of s < mu_c ->
  exists kappa, 0 < kappa /\ gamma_top s kappa /\ bands_close_on s kappa /\ rate_tends s kappa.
Proof.
  intros Hs least bounded Hc less. destruct (gamma_top_exists Hs least) as (kappa & pos & Htop).
  pose proof (bands_close Hs kappa pos Htop (closes_below_threshold s mu_c Hs bounded Hc less)).
  exists kappa. auto using rate_of_bands.
Qed.

(** Every landscape with a peak has a setting for the corollary. *)
Theorem setting_exists r mu a :
  0 < mu -> peak r a -> exists m, peaked (Setting r mu a m) /\ least_root (Setting r mu a m).
Proof.
  intros Hmu (Ha & before & after). set (s := Setting r mu a).
  assert (fits : forall m, (m = 1 \/ m = 2)%nat -> (forall j, (0 <= j)%Z -> (ties (s m) j <= m)%nat) -> peaked (s m)).
  { intros m Hm H. do 3 (split; [easy|]). intros j Hj. unfold gap. cbn [s landscape_of peak_of].
    split; [generalize (peak_greatest (conj Ha (conj before after)) j Hj); lra|]. split; [intros ?%after; lra | auto]. }
  assert (two : forall j, (ties (s 2%nat) j <= 2)%nat) by (intros j; unfold ties, iota; do 2 destruct fittest; lia).
  assert (search : forall n, (exists j, (0 <= j)%Z /\ ties (s 2%nat) j = 2%nat) \/
                             forall j, (0 <= j)%Z -> (n <= j)%Z -> (ties (s 2%nat) j <= 1)%nat).
  { apply (range_ind a); [right; intros j _ Hj | intros n _ [found | none]; [now left|]].
    - unfold ties, iota. rewrite !beyond_peak by (auto || (simpl; lia)). lia.
    - specialize (two n).
      destruct (Z_le_gt_dec 0 n), (Nat.eq_dec (ties (s 2%nat) n) 2); [left; now exists n | right ..];
        intros j Hj Hn; (destruct (Z.eq_dec j n) as [-> |]; [|apply none]; lia). }
  destruct (search 0%Z) as [found | none]; [exists 2%nat | exists 1%nat]; (split; [apply fits; auto | easy]).
  intros j Hj. now apply none.
Qed.
